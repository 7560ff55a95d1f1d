"use strict";

const domNode = document.getElementById("api-docs");
// The default validator is a service on another host.
SwaggerUIBundle({ domNode, url: domNode.dataset.schema, validatorUrl: null });
