// The one file of this folder that an app bundles. Next evaluates it once for each copy that it makes of the app's modules,
// and the runtime keeps its state here and not on `globalThis`. So a container holds the classes of its own copy.
export = {};
