# Routes a bare channel on two layers.
flow:
  - channel-router
