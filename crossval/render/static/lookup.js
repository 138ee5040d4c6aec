"use strict";

// Answers whether the conjecture fails for the n that is typed on the page of `exceptions`. All arithmetic is in BigInt.
async function answerLookups(root) {
  const data = JSON.parse(root.querySelector("script").textContent);
  const [unit, threshold, period] = [data.unit, data.threshold, data.period].map(BigInt);
  const [input, status, command] = ["input", '[role="status"]', "code"].map((name) => root.querySelector(name));

  // Decodes a set of multiples of `unit` that all_n_pages.py has packed, and returns a function that tests membership.
  async function membership({ least, flags }) {
    const packed = new Blob([Uint8Array.from(atob(flags), (character) => character.charCodeAt(0))]);
    const stream = packed.stream().pipeThrough(new DecompressionStream("deflate"));
    const isMember = new Uint8Array(await new Response(stream).arrayBuffer());
    return (value) => value % unit === 0n && isMember[Number((value - BigInt(least)) / unit)] === 1;
  }

  const [isEarlyException, isFailingResidue] = await Promise.all([data.early, data.residues].map(membership));

  function answer() {
    const text = input.value.trim();
    command.textContent = "";
    if (!/^(\d+|\d{1,3}(,\d{3})+)$/.test(text)) {
      status.textContent = text && `${text} is not a nonnegative integer in digits, such as 5000.`;
      return;
    }
    const n = BigInt(text.replaceAll(",", ""));
    const fails = n < threshold ? isEarlyException(n) : isFailingResidue(n % period);
    status.textContent = `The conjecture ${fails ? "fails" : "holds"} for n = ${n}.`;
    command.textContent = data.command.replace("{n}", n);
    keepFlagsWhole(command);
  }

  input.oninput = answer;
  answer();
}

answerLookups(document.querySelector("#lookup"));
