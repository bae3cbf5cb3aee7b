//! The pages, the JSON routes and the record hook, through the real program.

mod browser;
mod hook;
mod routes;
mod site;
mod views;
