import sqlite from "node-sqlite3-wasm";
import { inject, injectable } from "typewire";
import { existingFile } from "./data-file.js";
import type { Movie, MovieFinder } from "./movie.js";
import type { Settings } from "./settings.js";

@injectable({ singleton: true, when: () => inject<Settings>().finder.type === "sqlite" })
export class SqliteMovieFinder implements MovieFinder {
  private readonly db: sqlite.Database;

  constructor(settings: Settings) {
    this.db = new sqlite.Database(existingFile(settings.finder.sqlite.path), { readOnly: true });
  }

  findAll(): Movie[] {
    const rows = this.db.all("select title, year, director from movies order by rowid");
    return rows.map((row) => ({ title: String(row.title), year: Number(row.year), director: String(row.director) }));
  }

  [Symbol.dispose](): void {
    this.db.close();
  }
}
