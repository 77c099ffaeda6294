export default {
  transform: { "\\.tsx?$": ["typewire/jest", { tsconfig: "tsconfig.json" }] },
  moduleNameMapper: { "^(\\.\\.?/.*)\\.js$": "$1" },
};
