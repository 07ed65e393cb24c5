// A step of the compiler. The search is written as many small functions, and V8 does not inline WebAssembly calls.
const MAX_INLINED_SIZE = 400;

export default class Inline {
  /** The compiler calls `runPasses` once it has optimised, which is when the limit on size can be raised. */
  afterCompile(module) {
    const runPasses = module.runPasses.bind(module);
    module.runPasses = (passes) => {
      this.binaryen.setAlwaysInlineMaxSize(MAX_INLINED_SIZE);
      runPasses([...passes, 'inlining-optimizing']);
    };
  }
}
