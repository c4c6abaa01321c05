import { execSync } from "node:child_process";
import { defineConfig } from "@playwright/test";

const port = process.env.ZXSKI_PORT ?? "4178";
const chromium = process.env.CHROMIUM ?? execSync("command -v chromium").toString().trim();

export default defineConfig({
  testDir: "tests",
  projects: [
    { name: "tests", testMatch: "*.spec.ts" },
    { name: "bench", testMatch: "bench.ts" },
  ],
  timeout: 180_000,
  expect: { timeout: 60_000 },
  workers: 2,
  reporter: "list",
  // The server's root is `web`, so that the site is tested in a sub-folder.
  webServer: {
    command: `python3 -m http.server --bind 127.0.0.1 ${port}`,
    url: `http://127.0.0.1:${port}/dist/`,
    stderr: "ignore",
  },
  use: {
    baseURL: `http://127.0.0.1:${port}/dist/`,
    permissions: ["clipboard-read", "clipboard-write"],
    launchOptions: { executablePath: chromium, args: ["--disable-gpu", "--disable-quic"] },
  },
});
