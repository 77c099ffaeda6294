import { inject, injectable, InjectionError, loadInjectionContainer } from "typewire";

function show(request: () => unknown) {
  try {
    request();
  } catch (error) {
    if (!(error instanceof InjectionError)) throw error;
    console.log(`[${error.code}: ${error.path.join(" > ")}]\n${error.message}`);
  }
}

interface Mailer {}
show(() => inject<Mailer>());
loadInjectionContainer();

@injectable({ namespace: "test" })
class FakeMailer implements Mailer {}
@injectable({ when: () => false })
class SmtpMailer implements Mailer {}
@injectable
class Signup {
  constructor(readonly mailer: Mailer) {}
}
@injectable
class App {
  signup = inject(Signup);
}
show(() => inject(App));

interface Db {}
@injectable({ group: "sql" })
class Sqlite implements Db {}
@injectable({ group: "sql" })
class Postgres implements Db {}
show(() => inject<Db>({ group: "sql", optional: true }));

@injectable
class Hen {
  constructor(readonly egg: Egg) {}
}
@injectable({ singleton: true })
class Egg {
  hen: unknown = inject<Hen>();
}
show(() => inject(Hen));

const noQualifier = undefined as string | undefined;
show(() => inject<number>({ qualifier: noQualifier }));
