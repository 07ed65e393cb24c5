extends: routable
remove: [trial-2, inflate-2, spread-2]
options: { trial-1: { passes: 1 } }
insert: [{ before: spread-1, use: displacement/mark }]
