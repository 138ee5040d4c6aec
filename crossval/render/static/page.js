"use strict";

// Prevents line breaks inside command-line flags and short points such as (1, 2, 3), in all text below `root`.
// A browser may break a line after any hyphen, and CSS cannot forbid only that, so each match is wrapped in a span.
function keepFlagsWhole(root) {
  const walker = document.createTreeWalker(root, NodeFilter.SHOW_TEXT);
  const texts = [];
  while (walker.nextNode()) texts.push(walker.currentNode);
  for (const text of texts) {
    if (text.parentElement.closest("script, noscript, option, svg, .whole")) continue;
    const pattern = text.parentElement.closest("code") ? /(\S*-\S*)/ : /((?<!\S)--\S+|\{?\([\d, ]{4,24}\)[,.;}]*)/;
    const parts = text.data.split(pattern);
    if (parts.length === 1) continue;
    const whole = (word) => Object.assign(document.createElement("span"), { className: "whole", textContent: word });
    text.replaceWith(...parts.map((part, place) => (place % 2 ? whole(part) : part)));
  }
}

keepFlagsWhole(document.querySelector("main"));
