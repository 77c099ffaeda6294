import type { NextConfig } from "next";

// Both would look for news of Next on the network.
const nextConfig: NextConfig = { agentRules: false, experimental: { agentUpgrade: false } };

export default nextConfig;
