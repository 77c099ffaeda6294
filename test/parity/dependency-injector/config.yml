storage: disk
pool:
  size: 4
  secure: no
