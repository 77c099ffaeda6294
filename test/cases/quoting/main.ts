import { inject, injectable, injectableValue, typeKey, type Autowired } from "typewire";

injectableValue(1, { qualifier: '"); throw 1; //\\' });
injectableValue(2, { qualifier: "line\nbreak\u2028${x}`</script>" });
injectableValue(3, { qualifier: "__proto__" });
injectableValue(4, { qualifier: "$typewire$hole$0" });

@injectable
class Größe {
  constructor(readonly value: Autowired<number, { qualifier: "line\nbreak\u2028${x}`</script>" }>) {}
}

interface Tag<_T> {}
console.log(inject<number>('"); throw 1; //\\'), inject(Größe).value, inject("__proto__"), inject("$typewire$hole$0"));
console.log(typeKey<Tag<'a"|b>'>>().id, typeKey<Größe>().id);
