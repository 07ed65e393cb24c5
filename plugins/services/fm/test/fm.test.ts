import { testPlugin } from '@cellwright/testkit';
import plugin from '../src/index.js';

testPlugin(plugin);
