// Preloaded into a compiler: prints the most memory that its process held, in kilobytes.
process.on("exit", () => console.log(`peak ${process.resourceUsage().maxRSS}`));
