"use strict";

// A browser may end a line after any hyphen, which would part a flag from its dashes. No style turns that off alone.
// A short point is kept whole too.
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
