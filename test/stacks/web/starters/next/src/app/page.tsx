import { connection } from "next/server";
import { inject } from "typewire";
import { Shelf } from "@/badges/shelf";
import type { Vault } from "@/ports";
import { requestScope } from "@/request-scope";
import type { Visit } from "@/services/visit";
import { Widget } from "./widget";

const vault = inject<Vault>();

async function VisitId() {
  await connection();
  return <p className="visit">{requestScope().run(() => inject<Visit>().id)}</p>;
}

export default function Page() {
  const shelf = inject<Shelf>();
  return (
    <main>
      <p id="server">{`${shelf.labels} ${shelf instanceof Shelf} ${vault.hint()}`}</p>
      <VisitId />
      <VisitId />
      <Widget />
    </main>
  );
}
