"use server";
import { inject, withScope } from "typewire";
import type { Vault } from "@/ports";
import { Visit } from "@/services/visit";

export async function hint(): Promise<string> {
  return withScope(() => `${inject<Vault>().hint()} ${inject<Visit>() instanceof Visit}`);
}
