openapi: 3.1.0
info:
  title: Library
  version: 1.0.0
paths:
  /books:
    get:
      responses:
        "200":
          description: All books.
          content:
            application/json:
              schema:
                type: array
                items: { $ref: "#/components/schemas/Book" }
components:
  schemas:
    Format:
      type: string
      enum: [hardback, paperback, e-book]
    Author:
      type: object
      required: [name]
      properties:
        name: { type: string }
        born:
          description: The year, if it is known.
          type: [integer, "null"]
    NewBook:
      description: |
        A book that is not yet in the catalogue.
        It has no id.
      type: object
      required: [title, authors]
      properties:
        title: { type: string }
        authors:
          type: array
          items: { $ref: "#/components/schemas/Author" }
        format: { $ref: "#/components/schemas/Format" }
        shelf-mark:
          oneOf: [{ type: string }, { type: integer }]
        copies:
          description: How many each branch has, from Århus to Zürich.
          type: object
          additionalProperties: { type: integer }
    Book:
      allOf:
        - $ref: "#/components/schemas/NewBook"
        - type: object
          required: [id]
          properties:
            id: { type: integer, maximum: 9223372036854775807 }
