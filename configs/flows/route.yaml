# Routes the placement that the input has, writes route guides and maps the congestion.
flow:
  - maze-router
  - congestion
