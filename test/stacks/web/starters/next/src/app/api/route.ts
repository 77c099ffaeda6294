import { inject, withScope } from "typewire";
import { Shelf } from "@/badges/shelf";
import type { Audit } from "@/services/audit";
import type { Visit } from "@/services/visit";

export function GET(): Promise<Response> {
  return withScope(async () => {
    const visit = inject<Visit>();
    await new Promise((resolve) => setTimeout(resolve, 5));
    const shelf = inject<Shelf>();
    return Response.json({
      hint: inject<Audit>().hint,
      flag: inject<string>({ qualifier: "flag", optional: true }),
      shelf: `${shelf.labels} ${shelf instanceof Shelf}`,
      visits: [visit.id, inject<Visit>().id],
    });
  });
}
