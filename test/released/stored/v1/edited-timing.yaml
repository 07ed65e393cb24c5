extends: timing
options: { round-2: { density: 0.9 }, weights-1: {} }
remove: [weights-2]
replace: { round-1: kraftwerk }
insert: [{ after: nesterov, use: displacement/mark }]
