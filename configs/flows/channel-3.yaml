# Routes a bare channel on three layers, with trunks below and above the branches.
extends: channel-2
options:
  channel-router: { layers: 3 }
