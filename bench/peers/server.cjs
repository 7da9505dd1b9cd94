// express-pouchdb on LevelDB, in its leanest mode, with the browser builds of the other peers beside it.
const express = require("express");
const PouchDB = require("pouchdb");

express()
  .get("/", (_request, response) => response.send("<!doctype html><title>Peers</title>"))
  .use("/modules", express.static(`${__dirname}/node_modules`))
  .use("/db", require("express-pouchdb")(PouchDB, { mode: "minimumForPouchDB" }))
  .listen(Number(process.argv[2]), "127.0.0.1", () => console.log("listening"));
