// Writes the same movies to the CSV file and to the SQLite database that the settings name.
import { mkdirSync, writeFileSync } from "node:fs";
import { dirname } from "node:path";
import sqlite from "node-sqlite3-wasm";
import { inject, loadInjectionContainer } from "typewire";
import type { Settings } from "./settings.js";

const rows = [
  ["Seven Samurai", 1954, "Akira Kurosawa"],
  ["Cléo from 5 to 7", 1962, "Agnès Varda"],
  ["The Good, the Bad and the Ugly", 1966, "Sergio Leone"],
  ["Daisies", 1966, "Věra Chytilová"],
  ["Once Upon a Time in the West", 1968, "Sergio Leone"],
];

function writeCsv(path: string, delimiter: string): void {
  const quote = (field: string | number): string => `"${String(field).replaceAll('"', '""')}"`;
  const lines = [["title", "year", "director"], ...rows].map((row) => `${row.map(quote).join(delimiter)}\n`);
  writeFileSync(path, lines.join(""));
}

function writeDatabase(path: string): void {
  const db = new sqlite.Database(path);
  try {
    db.exec("drop table if exists movies; create table movies (title text, year integer, director text)");
    for (const row of rows) db.run("insert into movies values (?, ?, ?)", row);
  } finally {
    db.close();
  }
}

loadInjectionContainer();

const { finder } = inject<Settings>();
for (const { path } of [finder.csv, finder.sqlite]) mkdirSync(dirname(path), { recursive: true });
writeCsv(finder.csv.path, finder.csv.delimiter);
writeDatabase(finder.sqlite.path);
console.log(`Wrote ${rows.length} movies to ${finder.csv.path} and ${finder.sqlite.path}.`);
