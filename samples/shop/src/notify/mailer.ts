import { injectableFactory } from "typewire";

export interface Mailer {
  send(to: string, text: string): void;
}

function connectMailer(): Mailer {
  console.log("(connecting to the mail server)");
  return { send: (to, text) => console.log(`Mail to ${to}: ${text}`) };
}

injectableFactory(connectMailer, { singleton: true });
