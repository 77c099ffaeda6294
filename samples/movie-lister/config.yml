finder:
  type: csv
  csv:
    path: data/movies.csv
    delimiter: ","
  sqlite:
    path: data/movies.db
