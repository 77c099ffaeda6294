pipeline:
  - trim
  - shout
