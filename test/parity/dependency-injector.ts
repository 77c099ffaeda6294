import assert from "node:assert/strict";
import { once } from "node:events";
import type { AddressInfo } from "node:net";
import { it } from "node:test";
import { setImmediate as pause } from "node:timers/promises";
import express, { type Request } from "express";
import { autowired, disposeContainer, expectInjectable, inject, injectable, injectableFactory } from "typewire";
import { injectableValue, startContainer, type Autowired, type Provider } from "typewire";
import { loadConfig } from "typewire/config";
import { expressScope } from "typewire/http";
import { isolate, override, resetSingletons } from "typewire/testing";

interface Settings {
  storage: "disk" | "cloud";
  pool: { size: number; secure: boolean };
}
injectableFactory(() => loadConfig<Settings>({ files: ["src/dependency-injector/config.yml"], envPrefix: "PARITY" }), {
  singleton: true,
});

interface Bucket {
  readonly place: string;
}
injectableValue<Bucket>({ place: "disk" }, { when: () => inject<Settings>().storage === "disk" });
injectableValue<Bucket>({ place: "cloud" }, { when: () => inject<Settings>().storage === "cloud" });

@injectable({ singleton: true })
class Album {
  constructor(readonly bucket: Bucket) {}
}

@injectable
class Upload {
  constructor(readonly album: Album) {}
}

@autowired
class Photo {
  constructor(
    readonly title: string,
    readonly album: Autowired<Album> = inject(),
  ) {}
}
type NewPhoto = (title: string) => Photo;
injectableValue<NewPhoto>((title) => new Photo(title));

@injectable({ singleton: true })
class Camera {
  constructor(
    readonly newUpload: Provider<Upload>,
    readonly newPhoto: NewPhoto,
  ) {}
}

it("has factories and singletons", () => {
  assert.notEqual(inject<Upload>(), inject<Upload>());
  assert.equal(inject<Upload>().album, inject<Upload>().album);
});

it("passes a provider in place of its value, also with the caller's own arguments", () => {
  const camera = inject<Camera>();
  assert.ok(camera.newUpload() instanceof Upload);
  assert.notEqual(camera.newUpload(), camera.newUpload());
  assert.equal(camera.newPhoto("dawn").title, "dawn");
  assert.equal(camera.newPhoto("dusk").album, inject<Album>());
});

it("reads typed settings from YAML and the environment, and selects by them", (test) => {
  assert.deepEqual(inject<Settings>(), { storage: "disk", pool: { size: 4, secure: false } });
  assert.equal(inject<Bucket>().place, "disk");

  const { env } = process;
  test.after(() => (process.env = env));
  process.env = { PARITY_STORAGE: "cloud", PARITY_POOL_SIZE: "16" };
  isolate(() => {
    assert.deepEqual(inject<Settings>().pool, { size: 16, secure: false });
    assert.equal(inject<Bucket>().place, "cloud");
  });
});

it("starts and stops sync and async resources", () =>
  isolate(async () => {
    class Log {}
    class Pool {}
    const events: string[] = [];
    injectableFactory(() => (events.push("open log"), new Log()), {
      singleton: true,
      dispose: () => events.push("close log"),
    });
    injectableFactory(async (_log: Log) => (events.push(await pause("open pool")), new Pool()), {
      singleton: true,
      dispose: async () => events.push(await pause("close pool")),
    });
    await startContainer();
    assert.ok(inject<Pool>() instanceof Pool);
    await disposeContainer();
    assert.deepEqual(events, ["open log", "open pool", "close pool", "close log"]);
  }));

it("overrides a provider, and resets singletons", () => {
  const before = inject<Album>();
  resetSingletons();
  const bucket = override<Bucket>({ place: "memory" });
  assert.equal(inject<Upload>().album.bucket.place, "memory");
  bucket.restore();
  assert.equal(inject<Upload>().album.bucket.place, "disk");
  assert.notEqual(inject<Album>(), before);
});

interface Payments {
  readonly vendor: string;
}
expectInjectable<Payments>();

it("declares a dependency that comes from outside", () =>
  isolate(() => {
    assert.throws(() => inject<Payments>(), { code: "not-found" });
    injectableValue<Payments>({ vendor: "host" });
    assert.equal(inject<Payments>().vendor, "host");
  }));

type Step = (text: string) => string;
injectableValue<Step>((text) => text.trim(), { qualifier: "trim" });
injectableValue<Step>((text) => `${text}!`, { qualifier: "shout" });
injectableValue<Step>((text) => `${text}?`, { qualifier: "ask" });

it("lets a file choose the wiring", () => {
  const wiring = loadConfig<{ pipeline: ("trim" | "shout" | "ask")[] }>({
    files: ["src/dependency-injector/wiring.yml"],
  });
  const result = wiring.pipeline.reduce((text: string, name) => inject<Step>(name)(text), " go ");
  assert.equal(result, "go!");
});

@injectable({ scoped: true })
class Gallery {
  constructor(
    private readonly request: Request,
    private readonly album: Album,
  ) {}

  describe(): string {
    return `${this.request.query.user} on ${this.album.bucket.place}`;
  }
}

it("wires the handlers of a web framework", async (test) => {
  const server = express()
    .use(expressScope<Request>())
    .get("/", (_request, response) => void response.send(inject<Gallery>().describe()))
    .listen(0, "127.0.0.1");
  test.after(() => server.close().closeAllConnections());
  await once(server, "listening");
  const url = `http://127.0.0.1:${(server.address() as AddressInfo).port}`;
  const pages = ["a", "b"].map(async (user) => (await fetch(`${url}/?user=${user}`)).text());
  assert.deepEqual(await Promise.all(pages), ["a on disk", "b on disk"]);
});
