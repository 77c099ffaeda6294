import { autowired, disposeContainer, loadInjectionContainer, type Autowired } from "typewire";
import { ConfigError } from "typewire/config";
import { DataError } from "./data-file.js";
import type { MovieLister } from "./lister.js";
import type { Movie } from "./movie.js";

loadInjectionContainer();

const main = autowired((lister: Autowired<MovieLister>) => {
  print("Directed by Sergio Leone", lister.directedBy("Sergio Leone"));
  print("Released in 1966", lister.releasedIn(1966));
});

function print(heading: string, movies: Movie[]): void {
  console.log(`${heading}:`);
  for (const { title, year, director } of movies) console.log(`  ${title} (${year}, ${director})`);
}

try {
  main();
} catch (error) {
  if (!(error instanceof ConfigError || error instanceof DataError)) throw error;
  console.error(error.message);
  process.exitCode = 1;
} finally {
  await disposeContainer();
}
