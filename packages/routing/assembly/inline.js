// A step of the compiler. The search is written as many small functions, and V8 does not inline WebAssembly calls.
const MAX_INLINED_SIZE = 400;

export default class Inline {
  afterCompile(module) {
    const optimize = module.optimize.bind(module);
    module.optimize = (...settings) => {
      optimize(...settings);
      this.binaryen.setAlwaysInlineMaxSize(MAX_INLINED_SIZE);
      module.runPasses(['inlining-optimizing', 'inlining-optimizing']);
    };
  }
}
