/** The milliseconds that all threads of the process have run for. */
export function processorTime() {
  const { user, system } = process.cpuUsage();
  return (user + system) / 1000;
}

/** Milliseconds: of the wall clock, or with `--cpu` of the processor, which a busy machine disturbs less. */
export function now() {
  return process.env.BENCH_CPU ? processorTime() : performance.now();
}
