"use client";
import { useEffect, useState } from "react";
import { inject } from "typewire";
import { Shelf } from "@/badges/shelf";
import "@/container";
import { hint } from "./actions";

const describe = () => `${inject<Shelf>().labels} ${inject<Shelf>() instanceof Shelf}`;

export function Widget() {
  const [live, setLive] = useState("");
  const [answer, setAnswer] = useState("");
  useEffect(() => setLive(describe()), []);
  return (
    <>
      <p id="rendered">{describe()}</p>
      <p id="client">{live}</p>
      <button onClick={() => hint().then(setAnswer)}>Ask</button>
      <p id="answer">{answer}</p>
    </>
  );
}
