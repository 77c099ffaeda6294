import { inject, injectable, injectMultiple } from "typewire";
import { clearInjectables, registerInjectables, resetInjectionContainer } from "typewire/testing";

interface Mailer {
  name: string;
}
@injectable({ singleton: true })
class Smtp implements Mailer {
  name = "smtp";
}
@injectable({ namespace: "other" })
class Other implements Mailer {
  name = "other";
}

const ask = () => inject<Mailer>({ optional: true });
const first = ask();
ask();
const real = clearInjectables<Mailer>();
console.log(
  real.map((item) => item.name),
  ask(),
  inject<Mailer>({ namespace: "other" }).name,
);

registerInjectables<Mailer>([{ name: "fake", options: {}, get: () => ({ name: "fake" }) }]);
console.log(ask()?.name, clearInjectables<Mailer>().length);

registerInjectables(real);
console.log(ask() === first);

resetInjectionContainer();
console.log(injectMultiple<Mailer>({ optional: true }));
