/** What each core package may import, besides itself. */
const allowed = {
  design: [],
  kernel: ['design'],
  place: ['design'],
  floorplan: ['design'],
  masks: ['design'],
  model: ['design', 'place', 'floorplan', 'masks'],
  numeric: ['model'],
  analytic: ['model', 'kernel', 'numeric'],
  lattice: ['model', 'kernel'],
  bins: ['model', 'kernel'],
  galet: ['model', 'kernel', 'graph'],
  gcells: ['model', 'kernel', 'graph'],
  routing: ['model', 'kernel', 'numeric'],
  graph: ['model', 'kernel'],
  channels: ['model', 'kernel', 'graph'],
  repair: ['model', 'kernel', 'graph', 'text'],
  text: ['model', 'kernel'],
  process: ['model', 'kernel', 'text'],
  viewer: ['model', 'kernel'],
  testkit: ['model', 'kernel'],
  experiment: ['model', 'kernel', 'text', 'viewer'],
  cli: ['model', 'kernel', 'text', 'viewer', 'experiment', 'process'],
};

const only = (name, from, own, packages) => ({
  name,
  severity: 'error',
  from: { path: from },
  to: { path: '^(packages|plugins)/', pathNot: [own, ...packages.map((other) => `^packages/${other}/`)] },
});

const notForPlugins = ['cli', 'experiment', 'testkit', 'viewer'];
const forPlugins = Object.keys(allowed).filter((name) => !notForPlugins.includes(name));

module.exports = {
  forbidden: [
    ...Object.entries(allowed).map(([name, packages]) =>
      only(`${name}-imports`, `^packages/${name}/(app/)?src/`, `^packages/${name}/`, packages),
    ),
    only('plugin-imports', '^plugins/(?!finish/report/)([^/]+/[^/]+)/src/', '^plugins/$1/', forPlugins),
    only('report-imports', '^plugins/finish/report/src/', '^plugins/finish/report/', [
      ...forPlugins,
      'viewer',
    ]),
    {
      name: 'no-cycles',
      severity: 'error',
      from: {},
      to: { circular: true, viaOnly: { dependencyTypesNot: ['type-only'] } },
    },
    { name: 'resolvable', severity: 'error', from: { path: '/src/' }, to: { couldNotResolve: true } },
  ],
  options: {
    tsPreCompilationDeps: true,
    doNotFollow: { path: '(node_modules|/dist/)' },
    exclude: { path: '^(packages|plugins/[^/]+)/[^/]+/(test|assembly|templates|node_modules)/' },
    enhancedResolveOptions: { exportsFields: ['exports'], conditionNames: ['import', 'node', 'default'] },
  },
};
