import { injectable } from "typewire";
import type { Movie, MovieFinder } from "./movie.js";

@injectable
export class MovieLister {
  constructor(private readonly finder: MovieFinder) {}

  directedBy(director: string): Movie[] {
    return this.finder.findAll().filter((movie) => movie.director === director);
  }

  releasedIn(year: number): Movie[] {
    return this.finder.findAll().filter((movie) => movie.year === year);
  }
}
