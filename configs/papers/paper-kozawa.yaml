# Kozawa's best procedure, E, alone: clustering in two dimensions and net balance, with no clean-up.
extends: trunk-e
remove: [reorder, shift]
