import { isUtf8 } from "node:buffer";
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
  const bytes = readFileSync(existingFile(path));
  if (!isUtf8(bytes)) throw new DataError(`${path} is not UTF-8. Save it as UTF-8.`);
  try {
    return parse(bytes, {
      delimiter,
      record_delimiter: ["\r\n", "\n", "\r"],
      columns: (names: string[]) => names.map((name) => name.trim().toLowerCase()),
      bom: true,
      trim: true,
      skip_empty_lines: true,
      skip_records_with_empty_values: true,
    });
  } catch (error) {
    if (!(error instanceof CsvError)) throw error;
    throw new DataError(`${path} is not CSV with the delimiter ${JSON.stringify(delimiter)}. ${error.message}`);
  }
}
