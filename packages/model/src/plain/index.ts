export * from '@cellwright/design/plain';
