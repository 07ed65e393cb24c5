import { CellwrightError, definePlugin } from '@cellwright/kernel';
import { plainName, spelledName } from '@cellwright/model';
import type { Design } from '@cellwright/model';
import { layerNumbers, ROUTE_GUIDES, spanning } from '@cellwright/routing';
import type { Guide } from '@cellwright/routing';
import { guideScale, quote, readSource } from '@cellwright/text';
import type { Fault } from '@cellwright/text';

const FORMAT =
  'A guide file has, for each net, its name, "(", a line "x0 y0 x1 y1 layer" for each box, and ")".';
const SAME_DESIGN = 'Give the LEF and the DEF that the guides were made for.';

export default definePlugin({
  id: 'guides',
  kind: 'reader',
  summary: "Reads another global router's route guides, for the detailed router to follow.",
  reference: 'Mantik, Posser, Chow, Ding and Liu, ISPD 2018 Initial Detailed Routing Contest and Benchmarks.',
  extensions: ['.guide'],
  provides: [ROUTE_GUIDES],
  async read({ design, paths }) {
    const guides = design.nets.names.map((): Guide[] => []);
    for (const path of paths) readGuides(design, path, (await readSource(path)).bytes.toString(), guides);
    return { artifacts: ROUTE_GUIDES.holding(guides) };
  },
});

function readGuides(design: Design, file: string, text: string, guides: Guide[][]): void {
  const nets = new Map(design.nets.names.map((name, net) => [plainName(spelledName(design, name)), net]));
  const layers = layerNumbers(design);
  const words = text
    .split('\n')
    .flatMap((line, at) => (line.match(/\S+/g) ?? []).map((word) => ({ word, line: at + 1 })));
  const scale = guideScale(design);
  let next = 0;
  const fail = (fault: Fault): never => {
    throw new CellwrightError({ ...fault, file, line: words[next - 1]?.line });
  };
  const take = (): string =>
    next < words.length
      ? words[next++].word
      : fail({ code: 'bad-guide', message: 'The file ends too early.', remedy: FORMAT });
  const unexpected = (word: string, wanted: string): never =>
    fail({ code: 'bad-guide', message: `Expected ${wanted}, and found ${quote(word)}.`, remedy: FORMAT });
  const coordinate = (word: string): number =>
    /^[-+]?\d{1,9}(\.\d*)?$/.test(word) ? Math.round(Number(word) / scale) : unexpected(word, 'a coordinate');

  do {
    const name = take();
    const net =
      nets.get(plainName(name)) ??
      fail({ code: 'unknown-net', message: `The design has no net ${quote(name)}.`, remedy: SAME_DESIGN });
    const opening = take();
    if (opening !== '(') unexpected(opening, '"("');
    for (let word = take(); word !== ')'; word = take()) {
      const box = spanning(coordinate(word), coordinate(take()), coordinate(take()), coordinate(take()));
      const layerName = take();
      const layer =
        layers.get(layerName) ??
        fail({
          code: 'unknown-layer',
          message: `There is no routing layer ${quote(layerName)}.`,
          remedy: SAME_DESIGN,
        });
      guides[net].push({ ...box, layer });
    }
  } while (next < words.length);
}
