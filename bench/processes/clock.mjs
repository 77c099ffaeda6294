/** Milliseconds: of the wall clock, or with `--cpu` of the processor, which a busy machine disturbs less. */
export function now() {
  if (!process.env.BENCH_CPU) return performance.now();
  const { user, system } = process.cpuUsage();
  return (user + system) / 1000;
}
