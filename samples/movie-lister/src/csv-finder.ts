import { readFileSync } from "node:fs";
import { CsvError, parse } from "csv-parse/sync";
import { inject, injectable } from "typewire";
import { DataError, existingFile } from "./data-file.js";
import type { Movie, MovieFinder } from "./movie.js";
import type { Settings } from "./settings.js";

@injectable({ when: () => inject<Settings>().finder.type === "csv" })
export class CsvMovieFinder implements MovieFinder {
  constructor(private readonly settings: Settings) {}

  findAll(): Movie[] {
    const { path, delimiter } = this.settings.finder.csv;
    return readRows(path, delimiter).map(({ title, year = "", director }, index) => {
      if (title && director && /^\d{4}$/.test(year)) return { title, year: Number(year), director };
      const columns = ["title", "year", "director"].join(delimiter);
      throw new DataError(`${path}: movie ${index + 1} does not fit ${columns}. Check it and the first line.`);
    });
  }
}

function readRows(path: string, delimiter: string): Partial<Record<string, string>>[] {
  try {
    const options = { delimiter, columns: true, bom: true, trim: true, skip_empty_lines: true } as const;
    return parse(readFileSync(existingFile(path)), options);
  } catch (error) {
    throw error instanceof CsvError ? new DataError(`${path}: ${error.message}`) : error;
  }
}
