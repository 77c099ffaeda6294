import { injectMultiple, inject } from "typewire";
import type { Badge } from "@/badge";
import type { Vault } from "@/ports";

const hint = () => inject<Vault>().hint();

export const getServerSideProps = async () => ({ props: { text: hint() } });

export default function Old({ text }: { text: string }) {
  return <p id="old">{`${text} ${injectMultiple<Badge>().map(({ label }) => label)}`}</p>;
}
