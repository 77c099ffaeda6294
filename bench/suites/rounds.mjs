function median(values) {
  const sorted = values.toSorted((a, b) => a - b);
  return (sorted[(sorted.length - 1) >> 1] + sorted[sorted.length >> 1]) / 2;
}

/**
 * Measures each subject once per round, starting each round one subject further on, so that a slow spell of the
 * machine falls on all alike. `measure` gives figures by name. The result has their medians, by name and subject id.
 */
export async function interleave(subjects, rounds, measure) {
  const samples = {};
  for (let round = 0; round < rounds; round++) {
    for (let at = 0; at < subjects.length; at++) {
      const subject = subjects[(at + round) % subjects.length];
      for (const [name, value] of Object.entries(await measure(subject))) {
        ((samples[name] ??= {})[subject.id] ??= []).push(value);
      }
    }
  }
  const map = (object, change) => Object.fromEntries(Object.entries(object).map(([key, item]) => [key, change(item)]));
  return map(samples, (bySubject) => map(bySubject, median));
}
