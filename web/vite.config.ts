import { defineConfig, type Plugin } from "vite";

/**
 * A second line of defence against what a link or a course brings: no script but the site's own can
 * run, and nothing is loaded from elsewhere. `connect-src` is open for a course that the user asks for.
 */
const POLICY = [
  "default-src 'none'",
  "script-src 'self' 'wasm-unsafe-eval'",
  "style-src 'self' 'unsafe-inline'",
  "img-src 'self' data:",
  "font-src 'self'",
  "media-src blob:",
  "connect-src *",
  "base-uri 'none'",
  "form-action 'none'",
].join("; ");

const securityPolicy: Plugin = {
  name: "security-policy",
  transformIndexHtml: () => [
    { tag: "meta", attrs: { "http-equiv": "Content-Security-Policy", content: POLICY } },
  ],
};

export default defineConfig({
  root: "site",
  // Relative addresses let the site live in any folder of any server.
  base: "./",
  plugins: [securityPolicy],
  build: {
    outDir: "../dist",
    emptyOutDir: true,
    assetsInlineLimit: 0,
    // The licences of the packages that are bundled go with the site.
    license: { fileName: "licences.txt" },
    rolldownOptions: { input: ["site/index.html", "site/quests.html", "site/spectrum.html"] },
  },
});
