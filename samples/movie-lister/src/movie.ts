export interface Movie {
  title: string;
  year: number;
  director: string;
}

export interface MovieFinder {
  findAll(): Movie[];
}
