// The services of the benchmarks, as data. Each library writes them out in its own idiom.

/**
 * @typedef {object} Service
 * @property {string} name Its class.
 * @property {"transient" | "singleton" | "scoped"} lifetime
 * @property {string[]} needs The classes of its constructor's parameters.
 * @property {boolean} [plugin] It is a member of the list.
 * @property {boolean} [busy] Its constructor calls a function, which for all a compiler knows may make a request.
 */

const service = (name, lifetime, needs = [], more = {}) => ({ name, lifetime, needs, ...more });

/** The name of a service as a variable, a parameter or a string key. */
export const keyOf = (name) => name[0].toLowerCase() + name.slice(1);

/** Ten transients, four deep, each after those that it needs. */
function graph(prefix, more) {
  const needs = {
    OrderMapper: [],
    UserMapper: [],
    Pricing: [],
    Formatter: [],
    OrderRepo: ["OrderMapper"],
    UserRepo: ["UserMapper"],
    Orders: ["OrderRepo", "Pricing"],
    Users: ["UserRepo"],
    Audit: ["Formatter"],
    Controller: ["Orders", "Users", "Audit"],
  };
  const named = (name) => prefix + name;
  return Object.keys(needs).map((name) => service(named(name), "transient", needs[name].map(named), more));
}

export const application = [
  service("Config", "singleton"),
  service("Logger", "singleton"),
  service("Ticket", "transient"),
  service("Session", "scoped", ["Config", "Logger"]),
  ...graph(""),
  ...graph("Busy", { busy: true }),
  ...Array.from({ length: 10 }, (_, at) => service(`Plugin${at}`, "singleton", [], { plugin: true })),
];

export const perRequest = graph("", { lifetime: "scoped" });

export const twoServices = [service("Clock", "singleton"), service("Greeter", "transient", ["Clock"])];

/** Singletons that each need up to two earlier ones. */
export function singletons(count) {
  return Array.from({ length: count }, (_, at) => {
    const earlier = at ? new Set([(at - 1) >> 1, Math.floor(at / 3)]) : [];
    const needs = [...earlier].map((other) => `Service${other}`);
    return service(`Service${at}`, "singleton", needs);
  });
}
