openapi: 3.0.3
info:
  title: Depot Planner API
  version: '1'
  description: |
    Push incidents, mileage and readings; read availability, work orders and reports.

    Get a token from an admin, or with `depot token NAME --role dispatcher`, and press Authorize.
    A token belongs to one depot. Distances are km, dates are ISO, and unknown values are null.

    Any request can be retried: a record with the same `id` is the same record, and an `Idempotency-Key`
    makes a repeat return the first answer.
paths:
  /api/v1/:
    get:
      operationId: readIndex
      summary: The token's depot and role
      description: Needs the role `viewer`.
      tags:
      - depot
      parameters: []
      responses:
        '200':
          description: Found
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Index'
        '400':
          $ref: '#/components/responses/Error400'
        '401':
          $ref: '#/components/responses/Error401'
        '429':
          $ref: '#/components/responses/Error429'
        '503':
          $ref: '#/components/responses/Error503'
  /api/v1/models/:
    get:
      operationId: listModels
      summary: List vehicle models
      description: Needs the role `viewer`.
      tags:
      - models
      parameters:
      - name: id
        in: query
        description: Only the record with this id.
        schema:
          type: string
          maxLength: 200
      - name: name
        in: query
        description: Name.
        schema:
          type: string
          maxLength: 100
      - name: type
        in: query
        description: Vehicle type.
        schema:
          type: string
          enum:
          - trolleybus
          - battery_trolleybus
          - electric_bus
          - tram
      - name: changed_since
        in: query
        description: Only records added or edited after this revision.
        schema:
          type: integer
          minimum: 0
          maximum: 1000000000000000
      - name: page
        in: query
        description: The page, counted from 1.
        schema:
          type: integer
          minimum: 1
          maximum: 1000000000
          default: 1
      - name: page_size
        in: query
        description: Results on a page.
        schema:
          type: integer
          minimum: 1
          maximum: 10000
          default: 100
      responses:
        '200':
          description: Found
          content:
            application/json:
              schema:
                type: object
                properties:
                  count:
                    type: integer
                  next:
                    type: string
                    format: uri
                    nullable: true
                  previous:
                    type: string
                    format: uri
                    nullable: true
                  results:
                    type: array
                    items:
                      $ref: '#/components/schemas/VehicleModel'
                required:
                - count
                - next
                - previous
                - results
        '400':
          $ref: '#/components/responses/Error400'
        '401':
          $ref: '#/components/responses/Error401'
        '404':
          $ref: '#/components/responses/Error404'
        '429':
          $ref: '#/components/responses/Error429'
        '503':
          $ref: '#/components/responses/Error503'
    post:
      operationId: writeModels
      summary: Add or update one record, or a list of up to 10,000
      description: Needs the role `planner`.
      tags:
      - models
      parameters:
      - name: skip_bad
        in: query
        description: Store a batch's good items even if others are refused.
        schema:
          type: boolean
      - name: create_missing
        in: query
        description: Create what the items name, instead of refusing them. Needs the
          role planner.
        schema:
          type: string
          enum:
          - vehicles
          - equipment
          - vehicles,equipment
      - name: Idempotency-Key
        in: header
        description: A repeat with the same key gets the first answer, and changes
          nothing.
        schema:
          type: string
          maxLength: 255
      requestBody:
        required: true
        content:
          application/json:
            schema:
              oneOf:
              - $ref: '#/components/schemas/VehicleModelInput'
              - type: array
                items:
                  $ref: '#/components/schemas/VehicleModelInput'
                maxItems: 10000
            example:
              name: T-12
              type: trolleybus
      responses:
        '200':
          description: Nothing was new
          content:
            application/json:
              schema:
                oneOf:
                - $ref: '#/components/schemas/VehicleModel'
                - $ref: '#/components/schemas/BatchSummary'
        '201':
          description: At least one record was added
          content:
            application/json:
              schema:
                oneOf:
                - $ref: '#/components/schemas/VehicleModel'
                - $ref: '#/components/schemas/BatchSummary'
        '400':
          $ref: '#/components/responses/Error400'
        '401':
          $ref: '#/components/responses/Error401'
        '403':
          $ref: '#/components/responses/Error403'
        '411':
          $ref: '#/components/responses/Error411'
        '413':
          $ref: '#/components/responses/Error413'
        '415':
          $ref: '#/components/responses/Error415'
        '422':
          $ref: '#/components/responses/Error422'
        '429':
          $ref: '#/components/responses/Error429'
        '503':
          $ref: '#/components/responses/Error503'
  /api/v1/models/{id}/:
    get:
      operationId: readModels
      summary: Read one record
      description: Needs the role `viewer`.
      tags:
      - models
      parameters:
      - name: id
        in: path
        required: true
        description: Its `id`, or its `name`.
        schema:
          type: string
      responses:
        '200':
          description: The record as stored
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/VehicleModel'
        '400':
          $ref: '#/components/responses/Error400'
        '401':
          $ref: '#/components/responses/Error401'
        '404':
          $ref: '#/components/responses/Error404'
        '429':
          $ref: '#/components/responses/Error429'
        '503':
          $ref: '#/components/responses/Error503'
    put:
      operationId: replaceModels
      summary: Replace every field
      description: Needs the role `planner`.
      tags:
      - models
      parameters:
      - name: id
        in: path
        required: true
        description: Its `id`, or its `name`.
        schema:
          type: string
      - name: Idempotency-Key
        in: header
        description: A repeat with the same key gets the first answer, and changes
          nothing.
        schema:
          type: string
          maxLength: 255
      requestBody:
        required: true
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/VehicleModelInput'
      responses:
        '200':
          description: The record as stored
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/VehicleModel'
        '400':
          $ref: '#/components/responses/Error400'
        '401':
          $ref: '#/components/responses/Error401'
        '403':
          $ref: '#/components/responses/Error403'
        '404':
          $ref: '#/components/responses/Error404'
        '411':
          $ref: '#/components/responses/Error411'
        '413':
          $ref: '#/components/responses/Error413'
        '415':
          $ref: '#/components/responses/Error415'
        '422':
          $ref: '#/components/responses/Error422'
        '429':
          $ref: '#/components/responses/Error429'
        '503':
          $ref: '#/components/responses/Error503'
    patch:
      operationId: editModels
      summary: Change the fields given
      description: Needs the role `planner`.
      tags:
      - models
      parameters:
      - name: id
        in: path
        required: true
        description: Its `id`, or its `name`.
        schema:
          type: string
      - name: Idempotency-Key
        in: header
        description: A repeat with the same key gets the first answer, and changes
          nothing.
        schema:
          type: string
          maxLength: 255
      requestBody:
        required: true
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/VehicleModelEdit'
      responses:
        '200':
          description: The record as stored
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/VehicleModel'
        '400':
          $ref: '#/components/responses/Error400'
        '401':
          $ref: '#/components/responses/Error401'
        '403':
          $ref: '#/components/responses/Error403'
        '404':
          $ref: '#/components/responses/Error404'
        '411':
          $ref: '#/components/responses/Error411'
        '413':
          $ref: '#/components/responses/Error413'
        '415':
          $ref: '#/components/responses/Error415'
        '422':
          $ref: '#/components/responses/Error422'
        '429':
          $ref: '#/components/responses/Error429'
        '503':
          $ref: '#/components/responses/Error503'
    delete:
      operationId: deleteModels
      summary: Delete one record
      description: Needs the role `planner`.
      tags:
      - models
      parameters:
      - name: id
        in: path
        required: true
        description: Its `id`, or its `name`.
        schema:
          type: string
      - name: Idempotency-Key
        in: header
        description: A repeat with the same key gets the first answer, and changes
          nothing.
        schema:
          type: string
          maxLength: 255
      responses:
        '204':
          description: Deleted
        '400':
          $ref: '#/components/responses/Error400'
        '401':
          $ref: '#/components/responses/Error401'
        '403':
          $ref: '#/components/responses/Error403'
        '404':
          $ref: '#/components/responses/Error404'
        '409':
          $ref: '#/components/responses/Error409'
        '411':
          $ref: '#/components/responses/Error411'
        '413':
          $ref: '#/components/responses/Error413'
        '415':
          $ref: '#/components/responses/Error415'
        '422':
          $ref: '#/components/responses/Error422'
        '429':
          $ref: '#/components/responses/Error429'
        '503':
          $ref: '#/components/responses/Error503'
  /api/v1/vehicles/:
    get:
      operationId: listVehicles
      summary: List vehicles
      description: Needs the role `viewer`.
      tags:
      - vehicles
      parameters:
      - name: id
        in: query
        description: Only the record with this id.
        schema:
          type: string
          maxLength: 200
      - name: number
        in: query
        description: Number.
        schema:
          type: string
          maxLength: 40
      - name: model
        in: query
        description: Model. A `name` from /models/.
        schema:
          type: string
          maxLength: 100
      - name: changed_since
        in: query
        description: Only records added or edited after this revision.
        schema:
          type: integer
          minimum: 0
          maximum: 1000000000000000
      - name: page
        in: query
        description: The page, counted from 1.
        schema:
          type: integer
          minimum: 1
          maximum: 1000000000
          default: 1
      - name: page_size
        in: query
        description: Results on a page.
        schema:
          type: integer
          minimum: 1
          maximum: 10000
          default: 100
      responses:
        '200':
          description: Found
          content:
            application/json:
              schema:
                type: object
                properties:
                  count:
                    type: integer
                  next:
                    type: string
                    format: uri
                    nullable: true
                  previous:
                    type: string
                    format: uri
                    nullable: true
                  results:
                    type: array
                    items:
                      $ref: '#/components/schemas/Vehicle'
                required:
                - count
                - next
                - previous
                - results
        '400':
          $ref: '#/components/responses/Error400'
        '401':
          $ref: '#/components/responses/Error401'
        '404':
          $ref: '#/components/responses/Error404'
        '429':
          $ref: '#/components/responses/Error429'
        '503':
          $ref: '#/components/responses/Error503'
    post:
      operationId: writeVehicles
      summary: Add or update one record, or a list of up to 10,000
      description: Needs the role `planner`.
      tags:
      - vehicles
      parameters:
      - name: skip_bad
        in: query
        description: Store a batch's good items even if others are refused.
        schema:
          type: boolean
      - name: create_missing
        in: query
        description: Create what the items name, instead of refusing them. Needs the
          role planner.
        schema:
          type: string
          enum:
          - vehicles
          - equipment
          - vehicles,equipment
      - name: Idempotency-Key
        in: header
        description: A repeat with the same key gets the first answer, and changes
          nothing.
        schema:
          type: string
          maxLength: 255
      requestBody:
        required: true
        content:
          application/json:
            schema:
              oneOf:
              - $ref: '#/components/schemas/VehicleInput'
              - type: array
                items:
                  $ref: '#/components/schemas/VehicleInput'
                maxItems: 10000
            example:
              number: '4512'
              model: T-12
              in_service_from: '2019-05-01'
      responses:
        '200':
          description: Nothing was new
          content:
            application/json:
              schema:
                oneOf:
                - $ref: '#/components/schemas/Vehicle'
                - $ref: '#/components/schemas/BatchSummary'
        '201':
          description: At least one record was added
          content:
            application/json:
              schema:
                oneOf:
                - $ref: '#/components/schemas/Vehicle'
                - $ref: '#/components/schemas/BatchSummary'
        '400':
          $ref: '#/components/responses/Error400'
        '401':
          $ref: '#/components/responses/Error401'
        '403':
          $ref: '#/components/responses/Error403'
        '411':
          $ref: '#/components/responses/Error411'
        '413':
          $ref: '#/components/responses/Error413'
        '415':
          $ref: '#/components/responses/Error415'
        '422':
          $ref: '#/components/responses/Error422'
        '429':
          $ref: '#/components/responses/Error429'
        '503':
          $ref: '#/components/responses/Error503'
  /api/v1/vehicles/{id}/:
    get:
      operationId: readVehicles
      summary: Read one record
      description: Needs the role `viewer`.
      tags:
      - vehicles
      parameters:
      - name: id
        in: path
        required: true
        description: Its `id`, or its `number`.
        schema:
          type: string
      responses:
        '200':
          description: The record as stored
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Vehicle'
        '400':
          $ref: '#/components/responses/Error400'
        '401':
          $ref: '#/components/responses/Error401'
        '404':
          $ref: '#/components/responses/Error404'
        '429':
          $ref: '#/components/responses/Error429'
        '503':
          $ref: '#/components/responses/Error503'
    put:
      operationId: replaceVehicles
      summary: Replace every field
      description: Needs the role `planner`.
      tags:
      - vehicles
      parameters:
      - name: id
        in: path
        required: true
        description: Its `id`, or its `number`.
        schema:
          type: string
      - name: Idempotency-Key
        in: header
        description: A repeat with the same key gets the first answer, and changes
          nothing.
        schema:
          type: string
          maxLength: 255
      requestBody:
        required: true
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/VehicleInput'
      responses:
        '200':
          description: The record as stored
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Vehicle'
        '400':
          $ref: '#/components/responses/Error400'
        '401':
          $ref: '#/components/responses/Error401'
        '403':
          $ref: '#/components/responses/Error403'
        '404':
          $ref: '#/components/responses/Error404'
        '411':
          $ref: '#/components/responses/Error411'
        '413':
          $ref: '#/components/responses/Error413'
        '415':
          $ref: '#/components/responses/Error415'
        '422':
          $ref: '#/components/responses/Error422'
        '429':
          $ref: '#/components/responses/Error429'
        '503':
          $ref: '#/components/responses/Error503'
    patch:
      operationId: editVehicles
      summary: Change the fields given
      description: Needs the role `planner`.
      tags:
      - vehicles
      parameters:
      - name: id
        in: path
        required: true
        description: Its `id`, or its `number`.
        schema:
          type: string
      - name: Idempotency-Key
        in: header
        description: A repeat with the same key gets the first answer, and changes
          nothing.
        schema:
          type: string
          maxLength: 255
      requestBody:
        required: true
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/VehicleEdit'
      responses:
        '200':
          description: The record as stored
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Vehicle'
        '400':
          $ref: '#/components/responses/Error400'
        '401':
          $ref: '#/components/responses/Error401'
        '403':
          $ref: '#/components/responses/Error403'
        '404':
          $ref: '#/components/responses/Error404'
        '411':
          $ref: '#/components/responses/Error411'
        '413':
          $ref: '#/components/responses/Error413'
        '415':
          $ref: '#/components/responses/Error415'
        '422':
          $ref: '#/components/responses/Error422'
        '429':
          $ref: '#/components/responses/Error429'
        '503':
          $ref: '#/components/responses/Error503'
    delete:
      operationId: deleteVehicles
      summary: Delete one record
      description: Needs the role `planner`.
      tags:
      - vehicles
      parameters:
      - name: id
        in: path
        required: true
        description: Its `id`, or its `number`.
        schema:
          type: string
      - name: Idempotency-Key
        in: header
        description: A repeat with the same key gets the first answer, and changes
          nothing.
        schema:
          type: string
          maxLength: 255
      responses:
        '204':
          description: Deleted
        '400':
          $ref: '#/components/responses/Error400'
        '401':
          $ref: '#/components/responses/Error401'
        '403':
          $ref: '#/components/responses/Error403'
        '404':
          $ref: '#/components/responses/Error404'
        '409':
          $ref: '#/components/responses/Error409'
        '411':
          $ref: '#/components/responses/Error411'
        '413':
          $ref: '#/components/responses/Error413'
        '415':
          $ref: '#/components/responses/Error415'
        '422':
          $ref: '#/components/responses/Error422'
        '429':
          $ref: '#/components/responses/Error429'
        '503':
          $ref: '#/components/responses/Error503'
  /api/v1/equipment/:
    get:
      operationId: listEquipment
      summary: List equipment types
      description: Needs the role `viewer`.
      tags:
      - equipment
      parameters:
      - name: id
        in: query
        description: Only the record with this id.
        schema:
          type: string
          maxLength: 200
      - name: code
        in: query
        description: Code.
        schema:
          type: string
          maxLength: 60
      - name: parent
        in: query
        description: Part of. A `code` from /equipment/.
        schema:
          type: string
          maxLength: 200
      - name: group
        in: query
        description: Service group.
        schema:
          type: integer
          minimum: 1
          maximum: 4
      - name: safety_related
        in: query
        description: Safety-related.
        schema:
          type: boolean
      - name: life_law
        in: query
        description: Life law.
        schema:
          type: string
          enum:
          - exponential
          - weibull
          - normal
          - lognormal
          - rayleigh
          - uniform
      - name: access_class
        in: query
        description: Access.
        schema:
          type: string
          enum:
          - in_place
          - better_removed
          - only_removed
      - name: inspected
        in: query
        description: Inspected.
        schema:
          type: boolean
      - name: needs_bay
        in: query
        description: Needs a bay.
        schema:
          type: boolean
      - name: changed_since
        in: query
        description: Only records added or edited after this revision.
        schema:
          type: integer
          minimum: 0
          maximum: 1000000000000000
      - name: page
        in: query
        description: The page, counted from 1.
        schema:
          type: integer
          minimum: 1
          maximum: 1000000000
          default: 1
      - name: page_size
        in: query
        description: Results on a page.
        schema:
          type: integer
          minimum: 1
          maximum: 10000
          default: 100
      responses:
        '200':
          description: Found
          content:
            application/json:
              schema:
                type: object
                properties:
                  count:
                    type: integer
                  next:
                    type: string
                    format: uri
                    nullable: true
                  previous:
                    type: string
                    format: uri
                    nullable: true
                  results:
                    type: array
                    items:
                      $ref: '#/components/schemas/EquipmentType'
                required:
                - count
                - next
                - previous
                - results
        '400':
          $ref: '#/components/responses/Error400'
        '401':
          $ref: '#/components/responses/Error401'
        '404':
          $ref: '#/components/responses/Error404'
        '429':
          $ref: '#/components/responses/Error429'
        '503':
          $ref: '#/components/responses/Error503'
    post:
      operationId: writeEquipment
      summary: Add or update one record, or a list of up to 10,000
      description: Needs the role `planner`.
      tags:
      - equipment
      parameters:
      - name: skip_bad
        in: query
        description: Store a batch's good items even if others are refused.
        schema:
          type: boolean
      - name: create_missing
        in: query
        description: Create what the items name, instead of refusing them. Needs the
          role planner.
        schema:
          type: string
          enum:
          - vehicles
          - equipment
          - vehicles,equipment
      - name: Idempotency-Key
        in: header
        description: A repeat with the same key gets the first answer, and changes
          nothing.
        schema:
          type: string
          maxLength: 255
      requestBody:
        required: true
        content:
          application/json:
            schema:
              oneOf:
              - $ref: '#/components/schemas/EquipmentTypeInput'
              - type: array
                items:
                  $ref: '#/components/schemas/EquipmentTypeInput'
                maxItems: 10000
            example:
              code: TM
              name: Traction motor
              group: 2
              regulation_days: 7
      responses:
        '200':
          description: Nothing was new
          content:
            application/json:
              schema:
                oneOf:
                - $ref: '#/components/schemas/EquipmentType'
                - $ref: '#/components/schemas/BatchSummary'
        '201':
          description: At least one record was added
          content:
            application/json:
              schema:
                oneOf:
                - $ref: '#/components/schemas/EquipmentType'
                - $ref: '#/components/schemas/BatchSummary'
        '400':
          $ref: '#/components/responses/Error400'
        '401':
          $ref: '#/components/responses/Error401'
        '403':
          $ref: '#/components/responses/Error403'
        '411':
          $ref: '#/components/responses/Error411'
        '413':
          $ref: '#/components/responses/Error413'
        '415':
          $ref: '#/components/responses/Error415'
        '422':
          $ref: '#/components/responses/Error422'
        '429':
          $ref: '#/components/responses/Error429'
        '503':
          $ref: '#/components/responses/Error503'
  /api/v1/equipment/{id}/:
    get:
      operationId: readEquipment
      summary: Read one record
      description: Needs the role `viewer`.
      tags:
      - equipment
      parameters:
      - name: id
        in: path
        required: true
        description: Its `id`, or its `code`.
        schema:
          type: string
      responses:
        '200':
          description: The record as stored
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/EquipmentType'
        '400':
          $ref: '#/components/responses/Error400'
        '401':
          $ref: '#/components/responses/Error401'
        '404':
          $ref: '#/components/responses/Error404'
        '429':
          $ref: '#/components/responses/Error429'
        '503':
          $ref: '#/components/responses/Error503'
    put:
      operationId: replaceEquipment
      summary: Replace every field
      description: Needs the role `planner`.
      tags:
      - equipment
      parameters:
      - name: id
        in: path
        required: true
        description: Its `id`, or its `code`.
        schema:
          type: string
      - name: Idempotency-Key
        in: header
        description: A repeat with the same key gets the first answer, and changes
          nothing.
        schema:
          type: string
          maxLength: 255
      requestBody:
        required: true
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/EquipmentTypeInput'
      responses:
        '200':
          description: The record as stored
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/EquipmentType'
        '400':
          $ref: '#/components/responses/Error400'
        '401':
          $ref: '#/components/responses/Error401'
        '403':
          $ref: '#/components/responses/Error403'
        '404':
          $ref: '#/components/responses/Error404'
        '411':
          $ref: '#/components/responses/Error411'
        '413':
          $ref: '#/components/responses/Error413'
        '415':
          $ref: '#/components/responses/Error415'
        '422':
          $ref: '#/components/responses/Error422'
        '429':
          $ref: '#/components/responses/Error429'
        '503':
          $ref: '#/components/responses/Error503'
    patch:
      operationId: editEquipment
      summary: Change the fields given
      description: Needs the role `planner`.
      tags:
      - equipment
      parameters:
      - name: id
        in: path
        required: true
        description: Its `id`, or its `code`.
        schema:
          type: string
      - name: Idempotency-Key
        in: header
        description: A repeat with the same key gets the first answer, and changes
          nothing.
        schema:
          type: string
          maxLength: 255
      requestBody:
        required: true
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/EquipmentTypeEdit'
      responses:
        '200':
          description: The record as stored
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/EquipmentType'
        '400':
          $ref: '#/components/responses/Error400'
        '401':
          $ref: '#/components/responses/Error401'
        '403':
          $ref: '#/components/responses/Error403'
        '404':
          $ref: '#/components/responses/Error404'
        '411':
          $ref: '#/components/responses/Error411'
        '413':
          $ref: '#/components/responses/Error413'
        '415':
          $ref: '#/components/responses/Error415'
        '422':
          $ref: '#/components/responses/Error422'
        '429':
          $ref: '#/components/responses/Error429'
        '503':
          $ref: '#/components/responses/Error503'
    delete:
      operationId: deleteEquipment
      summary: Delete one record
      description: Needs the role `planner`.
      tags:
      - equipment
      parameters:
      - name: id
        in: path
        required: true
        description: Its `id`, or its `code`.
        schema:
          type: string
      - name: Idempotency-Key
        in: header
        description: A repeat with the same key gets the first answer, and changes
          nothing.
        schema:
          type: string
          maxLength: 255
      responses:
        '204':
          description: Deleted
        '400':
          $ref: '#/components/responses/Error400'
        '401':
          $ref: '#/components/responses/Error401'
        '403':
          $ref: '#/components/responses/Error403'
        '404':
          $ref: '#/components/responses/Error404'
        '409':
          $ref: '#/components/responses/Error409'
        '411':
          $ref: '#/components/responses/Error411'
        '413':
          $ref: '#/components/responses/Error413'
        '415':
          $ref: '#/components/responses/Error415'
        '422':
          $ref: '#/components/responses/Error422'
        '429':
          $ref: '#/components/responses/Error429'
        '503':
          $ref: '#/components/responses/Error503'
  /api/v1/fitments/:
    get:
      operationId: listFitments
      summary: List equipment by model
      description: Needs the role `viewer`.
      tags:
      - fitments
      parameters:
      - name: id
        in: query
        description: Only the record with this id.
        schema:
          type: string
          maxLength: 200
      - name: model
        in: query
        description: Model. A `name` from /models/.
        schema:
          type: string
          maxLength: 100
      - name: equipment
        in: query
        description: Equipment. A `code` from /equipment/.
        schema:
          type: string
          maxLength: 200
      - name: quantity
        in: query
        description: Quantity.
        schema:
          type: integer
          minimum: 0
          maximum: 200
      - name: changed_since
        in: query
        description: Only records added or edited after this revision.
        schema:
          type: integer
          minimum: 0
          maximum: 1000000000000000
      - name: page
        in: query
        description: The page, counted from 1.
        schema:
          type: integer
          minimum: 1
          maximum: 1000000000
          default: 1
      - name: page_size
        in: query
        description: Results on a page.
        schema:
          type: integer
          minimum: 1
          maximum: 10000
          default: 100
      responses:
        '200':
          description: Found
          content:
            application/json:
              schema:
                type: object
                properties:
                  count:
                    type: integer
                  next:
                    type: string
                    format: uri
                    nullable: true
                  previous:
                    type: string
                    format: uri
                    nullable: true
                  results:
                    type: array
                    items:
                      $ref: '#/components/schemas/Fitment'
                required:
                - count
                - next
                - previous
                - results
        '400':
          $ref: '#/components/responses/Error400'
        '401':
          $ref: '#/components/responses/Error401'
        '404':
          $ref: '#/components/responses/Error404'
        '429':
          $ref: '#/components/responses/Error429'
        '503':
          $ref: '#/components/responses/Error503'
    post:
      operationId: writeFitments
      summary: Add or update one record, or a list of up to 10,000
      description: Needs the role `planner`.
      tags:
      - fitments
      parameters:
      - name: skip_bad
        in: query
        description: Store a batch's good items even if others are refused.
        schema:
          type: boolean
      - name: create_missing
        in: query
        description: Create what the items name, instead of refusing them. Needs the
          role planner.
        schema:
          type: string
          enum:
          - vehicles
          - equipment
          - vehicles,equipment
      - name: Idempotency-Key
        in: header
        description: A repeat with the same key gets the first answer, and changes
          nothing.
        schema:
          type: string
          maxLength: 255
      requestBody:
        required: true
        content:
          application/json:
            schema:
              oneOf:
              - $ref: '#/components/schemas/FitmentInput'
              - type: array
                items:
                  $ref: '#/components/schemas/FitmentInput'
                maxItems: 10000
            example:
              model: T-12
              equipment: TM
              quantity: 1
      responses:
        '200':
          description: Nothing was new
          content:
            application/json:
              schema:
                oneOf:
                - $ref: '#/components/schemas/Fitment'
                - $ref: '#/components/schemas/BatchSummary'
        '201':
          description: At least one record was added
          content:
            application/json:
              schema:
                oneOf:
                - $ref: '#/components/schemas/Fitment'
                - $ref: '#/components/schemas/BatchSummary'
        '400':
          $ref: '#/components/responses/Error400'
        '401':
          $ref: '#/components/responses/Error401'
        '403':
          $ref: '#/components/responses/Error403'
        '411':
          $ref: '#/components/responses/Error411'
        '413':
          $ref: '#/components/responses/Error413'
        '415':
          $ref: '#/components/responses/Error415'
        '422':
          $ref: '#/components/responses/Error422'
        '429':
          $ref: '#/components/responses/Error429'
        '503':
          $ref: '#/components/responses/Error503'
  /api/v1/fitments/{id}/:
    get:
      operationId: readFitments
      summary: Read one record
      description: Needs the role `viewer`.
      tags:
      - fitments
      parameters:
      - name: id
        in: path
        required: true
        description: Its `id`.
        schema:
          type: string
      responses:
        '200':
          description: The record as stored
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Fitment'
        '400':
          $ref: '#/components/responses/Error400'
        '401':
          $ref: '#/components/responses/Error401'
        '404':
          $ref: '#/components/responses/Error404'
        '429':
          $ref: '#/components/responses/Error429'
        '503':
          $ref: '#/components/responses/Error503'
    put:
      operationId: replaceFitments
      summary: Replace every field
      description: Needs the role `planner`.
      tags:
      - fitments
      parameters:
      - name: id
        in: path
        required: true
        description: Its `id`.
        schema:
          type: string
      - name: Idempotency-Key
        in: header
        description: A repeat with the same key gets the first answer, and changes
          nothing.
        schema:
          type: string
          maxLength: 255
      requestBody:
        required: true
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/FitmentInput'
      responses:
        '200':
          description: The record as stored
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Fitment'
        '400':
          $ref: '#/components/responses/Error400'
        '401':
          $ref: '#/components/responses/Error401'
        '403':
          $ref: '#/components/responses/Error403'
        '404':
          $ref: '#/components/responses/Error404'
        '411':
          $ref: '#/components/responses/Error411'
        '413':
          $ref: '#/components/responses/Error413'
        '415':
          $ref: '#/components/responses/Error415'
        '422':
          $ref: '#/components/responses/Error422'
        '429':
          $ref: '#/components/responses/Error429'
        '503':
          $ref: '#/components/responses/Error503'
    patch:
      operationId: editFitments
      summary: Change the fields given
      description: Needs the role `planner`.
      tags:
      - fitments
      parameters:
      - name: id
        in: path
        required: true
        description: Its `id`.
        schema:
          type: string
      - name: Idempotency-Key
        in: header
        description: A repeat with the same key gets the first answer, and changes
          nothing.
        schema:
          type: string
          maxLength: 255
      requestBody:
        required: true
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/FitmentEdit'
      responses:
        '200':
          description: The record as stored
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Fitment'
        '400':
          $ref: '#/components/responses/Error400'
        '401':
          $ref: '#/components/responses/Error401'
        '403':
          $ref: '#/components/responses/Error403'
        '404':
          $ref: '#/components/responses/Error404'
        '411':
          $ref: '#/components/responses/Error411'
        '413':
          $ref: '#/components/responses/Error413'
        '415':
          $ref: '#/components/responses/Error415'
        '422':
          $ref: '#/components/responses/Error422'
        '429':
          $ref: '#/components/responses/Error429'
        '503':
          $ref: '#/components/responses/Error503'
    delete:
      operationId: deleteFitments
      summary: Delete one record
      description: Needs the role `planner`.
      tags:
      - fitments
      parameters:
      - name: id
        in: path
        required: true
        description: Its `id`.
        schema:
          type: string
      - name: Idempotency-Key
        in: header
        description: A repeat with the same key gets the first answer, and changes
          nothing.
        schema:
          type: string
          maxLength: 255
      responses:
        '204':
          description: Deleted
        '400':
          $ref: '#/components/responses/Error400'
        '401':
          $ref: '#/components/responses/Error401'
        '403':
          $ref: '#/components/responses/Error403'
        '404':
          $ref: '#/components/responses/Error404'
        '409':
          $ref: '#/components/responses/Error409'
        '411':
          $ref: '#/components/responses/Error411'
        '413':
          $ref: '#/components/responses/Error413'
        '415':
          $ref: '#/components/responses/Error415'
        '422':
          $ref: '#/components/responses/Error422'
        '429':
          $ref: '#/components/responses/Error429'
        '503':
          $ref: '#/components/responses/Error503'
  /api/v1/parameters/:
    get:
      operationId: listParameters
      summary: List diagnostic parameters
      description: Needs the role `viewer`.
      tags:
      - parameters
      parameters:
      - name: id
        in: query
        description: Only the record with this id.
        schema:
          type: string
          maxLength: 200
      - name: code
        in: query
        description: Code.
        schema:
          type: string
          maxLength: 60
      - name: equipment
        in: query
        description: Equipment. A `code` from /equipment/.
        schema:
          type: string
          maxLength: 200
      - name: changed_since
        in: query
        description: Only records added or edited after this revision.
        schema:
          type: integer
          minimum: 0
          maximum: 1000000000000000
      - name: page
        in: query
        description: The page, counted from 1.
        schema:
          type: integer
          minimum: 1
          maximum: 1000000000
          default: 1
      - name: page_size
        in: query
        description: Results on a page.
        schema:
          type: integer
          minimum: 1
          maximum: 10000
          default: 100
      responses:
        '200':
          description: Found
          content:
            application/json:
              schema:
                type: object
                properties:
                  count:
                    type: integer
                  next:
                    type: string
                    format: uri
                    nullable: true
                  previous:
                    type: string
                    format: uri
                    nullable: true
                  results:
                    type: array
                    items:
                      $ref: '#/components/schemas/Parameter'
                required:
                - count
                - next
                - previous
                - results
        '400':
          $ref: '#/components/responses/Error400'
        '401':
          $ref: '#/components/responses/Error401'
        '404':
          $ref: '#/components/responses/Error404'
        '429':
          $ref: '#/components/responses/Error429'
        '503':
          $ref: '#/components/responses/Error503'
    post:
      operationId: writeParameters
      summary: Add or update one record, or a list of up to 10,000
      description: Needs the role `planner`.
      tags:
      - parameters
      parameters:
      - name: skip_bad
        in: query
        description: Store a batch's good items even if others are refused.
        schema:
          type: boolean
      - name: create_missing
        in: query
        description: Create what the items name, instead of refusing them. Needs the
          role planner.
        schema:
          type: string
          enum:
          - vehicles
          - equipment
          - vehicles,equipment
      - name: Idempotency-Key
        in: header
        description: A repeat with the same key gets the first answer, and changes
          nothing.
        schema:
          type: string
          maxLength: 255
      requestBody:
        required: true
        content:
          application/json:
            schema:
              oneOf:
              - $ref: '#/components/schemas/ParameterInput'
              - type: array
                items:
                  $ref: '#/components/schemas/ParameterInput'
                maxItems: 10000
            example:
              code: INS
              equipment: TM
              unit: MΩ
              nominal: 10
              lower_limit: 1.5
      responses:
        '200':
          description: Nothing was new
          content:
            application/json:
              schema:
                oneOf:
                - $ref: '#/components/schemas/Parameter'
                - $ref: '#/components/schemas/BatchSummary'
        '201':
          description: At least one record was added
          content:
            application/json:
              schema:
                oneOf:
                - $ref: '#/components/schemas/Parameter'
                - $ref: '#/components/schemas/BatchSummary'
        '400':
          $ref: '#/components/responses/Error400'
        '401':
          $ref: '#/components/responses/Error401'
        '403':
          $ref: '#/components/responses/Error403'
        '411':
          $ref: '#/components/responses/Error411'
        '413':
          $ref: '#/components/responses/Error413'
        '415':
          $ref: '#/components/responses/Error415'
        '422':
          $ref: '#/components/responses/Error422'
        '429':
          $ref: '#/components/responses/Error429'
        '503':
          $ref: '#/components/responses/Error503'
  /api/v1/parameters/{id}/:
    get:
      operationId: readParameters
      summary: Read one record
      description: Needs the role `viewer`.
      tags:
      - parameters
      parameters:
      - name: id
        in: path
        required: true
        description: Its `id`, or its `code`.
        schema:
          type: string
      responses:
        '200':
          description: The record as stored
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Parameter'
        '400':
          $ref: '#/components/responses/Error400'
        '401':
          $ref: '#/components/responses/Error401'
        '404':
          $ref: '#/components/responses/Error404'
        '429':
          $ref: '#/components/responses/Error429'
        '503':
          $ref: '#/components/responses/Error503'
    put:
      operationId: replaceParameters
      summary: Replace every field
      description: Needs the role `planner`.
      tags:
      - parameters
      parameters:
      - name: id
        in: path
        required: true
        description: Its `id`, or its `code`.
        schema:
          type: string
      - name: Idempotency-Key
        in: header
        description: A repeat with the same key gets the first answer, and changes
          nothing.
        schema:
          type: string
          maxLength: 255
      requestBody:
        required: true
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/ParameterInput'
      responses:
        '200':
          description: The record as stored
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Parameter'
        '400':
          $ref: '#/components/responses/Error400'
        '401':
          $ref: '#/components/responses/Error401'
        '403':
          $ref: '#/components/responses/Error403'
        '404':
          $ref: '#/components/responses/Error404'
        '411':
          $ref: '#/components/responses/Error411'
        '413':
          $ref: '#/components/responses/Error413'
        '415':
          $ref: '#/components/responses/Error415'
        '422':
          $ref: '#/components/responses/Error422'
        '429':
          $ref: '#/components/responses/Error429'
        '503':
          $ref: '#/components/responses/Error503'
    patch:
      operationId: editParameters
      summary: Change the fields given
      description: Needs the role `planner`.
      tags:
      - parameters
      parameters:
      - name: id
        in: path
        required: true
        description: Its `id`, or its `code`.
        schema:
          type: string
      - name: Idempotency-Key
        in: header
        description: A repeat with the same key gets the first answer, and changes
          nothing.
        schema:
          type: string
          maxLength: 255
      requestBody:
        required: true
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/ParameterEdit'
      responses:
        '200':
          description: The record as stored
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Parameter'
        '400':
          $ref: '#/components/responses/Error400'
        '401':
          $ref: '#/components/responses/Error401'
        '403':
          $ref: '#/components/responses/Error403'
        '404':
          $ref: '#/components/responses/Error404'
        '411':
          $ref: '#/components/responses/Error411'
        '413':
          $ref: '#/components/responses/Error413'
        '415':
          $ref: '#/components/responses/Error415'
        '422':
          $ref: '#/components/responses/Error422'
        '429':
          $ref: '#/components/responses/Error429'
        '503':
          $ref: '#/components/responses/Error503'
    delete:
      operationId: deleteParameters
      summary: Delete one record
      description: Needs the role `planner`.
      tags:
      - parameters
      parameters:
      - name: id
        in: path
        required: true
        description: Its `id`, or its `code`.
        schema:
          type: string
      - name: Idempotency-Key
        in: header
        description: A repeat with the same key gets the first answer, and changes
          nothing.
        schema:
          type: string
          maxLength: 255
      responses:
        '204':
          description: Deleted
        '400':
          $ref: '#/components/responses/Error400'
        '401':
          $ref: '#/components/responses/Error401'
        '403':
          $ref: '#/components/responses/Error403'
        '404':
          $ref: '#/components/responses/Error404'
        '409':
          $ref: '#/components/responses/Error409'
        '411':
          $ref: '#/components/responses/Error411'
        '413':
          $ref: '#/components/responses/Error413'
        '415':
          $ref: '#/components/responses/Error415'
        '422':
          $ref: '#/components/responses/Error422'
        '429':
          $ref: '#/components/responses/Error429'
        '503':
          $ref: '#/components/responses/Error503'
  /api/v1/packages/:
    get:
      operationId: listPackages
      summary: List service packages
      description: Needs the role `viewer`.
      tags:
      - packages
      parameters:
      - name: id
        in: query
        description: Only the record with this id.
        schema:
          type: string
          maxLength: 200
      - name: code
        in: query
        description: Code.
        schema:
          type: string
          maxLength: 60
      - name: model
        in: query
        description: Model. A `name` from /models/.
        schema:
          type: string
          maxLength: 100
      - name: every_days
        in: query
        description: Interval, days.
        schema:
          type: integer
          minimum: 0
          maximum: 36500
          exclusiveMinimum: true
      - name: people
        in: query
        description: People.
        schema:
          type: integer
          minimum: 1
          maximum: 100
      - name: needs_bay
        in: query
        description: Needs a bay.
        schema:
          type: boolean
      - name: fixed_dates
        in: query
        description: Fixed dates.
        schema:
          type: boolean
      - name: mandatory
        in: query
        description: Mandatory.
        schema:
          type: boolean
      - name: safety_related
        in: query
        description: Safety-related.
        schema:
          type: boolean
      - name: changed_since
        in: query
        description: Only records added or edited after this revision.
        schema:
          type: integer
          minimum: 0
          maximum: 1000000000000000
      - name: page
        in: query
        description: The page, counted from 1.
        schema:
          type: integer
          minimum: 1
          maximum: 1000000000
          default: 1
      - name: page_size
        in: query
        description: Results on a page.
        schema:
          type: integer
          minimum: 1
          maximum: 10000
          default: 100
      responses:
        '200':
          description: Found
          content:
            application/json:
              schema:
                type: object
                properties:
                  count:
                    type: integer
                  next:
                    type: string
                    format: uri
                    nullable: true
                  previous:
                    type: string
                    format: uri
                    nullable: true
                  results:
                    type: array
                    items:
                      $ref: '#/components/schemas/Package'
                required:
                - count
                - next
                - previous
                - results
        '400':
          $ref: '#/components/responses/Error400'
        '401':
          $ref: '#/components/responses/Error401'
        '404':
          $ref: '#/components/responses/Error404'
        '429':
          $ref: '#/components/responses/Error429'
        '503':
          $ref: '#/components/responses/Error503'
    post:
      operationId: writePackages
      summary: Add or update one record, or a list of up to 10,000
      description: Needs the role `planner`.
      tags:
      - packages
      parameters:
      - name: skip_bad
        in: query
        description: Store a batch's good items even if others are refused.
        schema:
          type: boolean
      - name: create_missing
        in: query
        description: Create what the items name, instead of refusing them. Needs the
          role planner.
        schema:
          type: string
          enum:
          - vehicles
          - equipment
          - vehicles,equipment
      - name: Idempotency-Key
        in: header
        description: A repeat with the same key gets the first answer, and changes
          nothing.
        schema:
          type: string
          maxLength: 255
      requestBody:
        required: true
        content:
          application/json:
            schema:
              oneOf:
              - $ref: '#/components/schemas/PackageInput'
              - type: array
                items:
                  $ref: '#/components/schemas/PackageInput'
                maxItems: 10000
            example:
              code: TO-1
              every_days: 7
              every_km: 3000
              equipment: '*'
              minutes: 120
      responses:
        '200':
          description: Nothing was new
          content:
            application/json:
              schema:
                oneOf:
                - $ref: '#/components/schemas/Package'
                - $ref: '#/components/schemas/BatchSummary'
        '201':
          description: At least one record was added
          content:
            application/json:
              schema:
                oneOf:
                - $ref: '#/components/schemas/Package'
                - $ref: '#/components/schemas/BatchSummary'
        '400':
          $ref: '#/components/responses/Error400'
        '401':
          $ref: '#/components/responses/Error401'
        '403':
          $ref: '#/components/responses/Error403'
        '411':
          $ref: '#/components/responses/Error411'
        '413':
          $ref: '#/components/responses/Error413'
        '415':
          $ref: '#/components/responses/Error415'
        '422':
          $ref: '#/components/responses/Error422'
        '429':
          $ref: '#/components/responses/Error429'
        '503':
          $ref: '#/components/responses/Error503'
  /api/v1/packages/{id}/:
    get:
      operationId: readPackages
      summary: Read one record
      description: Needs the role `viewer`.
      tags:
      - packages
      parameters:
      - name: id
        in: path
        required: true
        description: Its `id`, or its `code`.
        schema:
          type: string
      responses:
        '200':
          description: The record as stored
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Package'
        '400':
          $ref: '#/components/responses/Error400'
        '401':
          $ref: '#/components/responses/Error401'
        '404':
          $ref: '#/components/responses/Error404'
        '429':
          $ref: '#/components/responses/Error429'
        '503':
          $ref: '#/components/responses/Error503'
    put:
      operationId: replacePackages
      summary: Replace every field
      description: Needs the role `planner`.
      tags:
      - packages
      parameters:
      - name: id
        in: path
        required: true
        description: Its `id`, or its `code`.
        schema:
          type: string
      - name: Idempotency-Key
        in: header
        description: A repeat with the same key gets the first answer, and changes
          nothing.
        schema:
          type: string
          maxLength: 255
      requestBody:
        required: true
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/PackageInput'
      responses:
        '200':
          description: The record as stored
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Package'
        '400':
          $ref: '#/components/responses/Error400'
        '401':
          $ref: '#/components/responses/Error401'
        '403':
          $ref: '#/components/responses/Error403'
        '404':
          $ref: '#/components/responses/Error404'
        '411':
          $ref: '#/components/responses/Error411'
        '413':
          $ref: '#/components/responses/Error413'
        '415':
          $ref: '#/components/responses/Error415'
        '422':
          $ref: '#/components/responses/Error422'
        '429':
          $ref: '#/components/responses/Error429'
        '503':
          $ref: '#/components/responses/Error503'
    patch:
      operationId: editPackages
      summary: Change the fields given
      description: Needs the role `planner`.
      tags:
      - packages
      parameters:
      - name: id
        in: path
        required: true
        description: Its `id`, or its `code`.
        schema:
          type: string
      - name: Idempotency-Key
        in: header
        description: A repeat with the same key gets the first answer, and changes
          nothing.
        schema:
          type: string
          maxLength: 255
      requestBody:
        required: true
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/PackageEdit'
      responses:
        '200':
          description: The record as stored
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Package'
        '400':
          $ref: '#/components/responses/Error400'
        '401':
          $ref: '#/components/responses/Error401'
        '403':
          $ref: '#/components/responses/Error403'
        '404':
          $ref: '#/components/responses/Error404'
        '411':
          $ref: '#/components/responses/Error411'
        '413':
          $ref: '#/components/responses/Error413'
        '415':
          $ref: '#/components/responses/Error415'
        '422':
          $ref: '#/components/responses/Error422'
        '429':
          $ref: '#/components/responses/Error429'
        '503':
          $ref: '#/components/responses/Error503'
    delete:
      operationId: deletePackages
      summary: Delete one record
      description: Needs the role `planner`.
      tags:
      - packages
      parameters:
      - name: id
        in: path
        required: true
        description: Its `id`, or its `code`.
        schema:
          type: string
      - name: Idempotency-Key
        in: header
        description: A repeat with the same key gets the first answer, and changes
          nothing.
        schema:
          type: string
          maxLength: 255
      responses:
        '204':
          description: Deleted
        '400':
          $ref: '#/components/responses/Error400'
        '401':
          $ref: '#/components/responses/Error401'
        '403':
          $ref: '#/components/responses/Error403'
        '404':
          $ref: '#/components/responses/Error404'
        '409':
          $ref: '#/components/responses/Error409'
        '411':
          $ref: '#/components/responses/Error411'
        '413':
          $ref: '#/components/responses/Error413'
        '415':
          $ref: '#/components/responses/Error415'
        '422':
          $ref: '#/components/responses/Error422'
        '429':
          $ref: '#/components/responses/Error429'
        '503':
          $ref: '#/components/responses/Error503'
  /api/v1/shifts/:
    get:
      operationId: listShifts
      summary: List shifts
      description: Needs the role `viewer`.
      tags:
      - shifts
      parameters:
      - name: id
        in: query
        description: Only the record with this id.
        schema:
          type: string
          maxLength: 200
      - name: code
        in: query
        description: Code.
        schema:
          type: string
          maxLength: 60
      - name: bays
        in: query
        description: Bays.
        schema:
          type: integer
          minimum: 0
          maximum: 10000
      - name: vehicles_needed
        in: query
        description: Vehicles needed.
        schema:
          type: integer
          minimum: 0
          maximum: 1000000
      - name: changed_since
        in: query
        description: Only records added or edited after this revision.
        schema:
          type: integer
          minimum: 0
          maximum: 1000000000000000
      - name: page
        in: query
        description: The page, counted from 1.
        schema:
          type: integer
          minimum: 1
          maximum: 1000000000
          default: 1
      - name: page_size
        in: query
        description: Results on a page.
        schema:
          type: integer
          minimum: 1
          maximum: 10000
          default: 100
      responses:
        '200':
          description: Found
          content:
            application/json:
              schema:
                type: object
                properties:
                  count:
                    type: integer
                  next:
                    type: string
                    format: uri
                    nullable: true
                  previous:
                    type: string
                    format: uri
                    nullable: true
                  results:
                    type: array
                    items:
                      $ref: '#/components/schemas/Shift'
                required:
                - count
                - next
                - previous
                - results
        '400':
          $ref: '#/components/responses/Error400'
        '401':
          $ref: '#/components/responses/Error401'
        '404':
          $ref: '#/components/responses/Error404'
        '429':
          $ref: '#/components/responses/Error429'
        '503':
          $ref: '#/components/responses/Error503'
    post:
      operationId: writeShifts
      summary: Add or update one record, or a list of up to 10,000
      description: Needs the role `planner`.
      tags:
      - shifts
      parameters:
      - name: skip_bad
        in: query
        description: Store a batch's good items even if others are refused.
        schema:
          type: boolean
      - name: create_missing
        in: query
        description: Create what the items name, instead of refusing them. Needs the
          role planner.
        schema:
          type: string
          enum:
          - vehicles
          - equipment
          - vehicles,equipment
      - name: Idempotency-Key
        in: header
        description: A repeat with the same key gets the first answer, and changes
          nothing.
        schema:
          type: string
          maxLength: 255
      requestBody:
        required: true
        content:
          application/json:
            schema:
              oneOf:
              - $ref: '#/components/schemas/ShiftInput'
              - type: array
                items:
                  $ref: '#/components/schemas/ShiftInput'
                maxItems: 10000
            example:
              code: night
              starts: '22:00'
              ends: 06:00
              days: mon;tue
              bays: 6
      responses:
        '200':
          description: Nothing was new
          content:
            application/json:
              schema:
                oneOf:
                - $ref: '#/components/schemas/Shift'
                - $ref: '#/components/schemas/BatchSummary'
        '201':
          description: At least one record was added
          content:
            application/json:
              schema:
                oneOf:
                - $ref: '#/components/schemas/Shift'
                - $ref: '#/components/schemas/BatchSummary'
        '400':
          $ref: '#/components/responses/Error400'
        '401':
          $ref: '#/components/responses/Error401'
        '403':
          $ref: '#/components/responses/Error403'
        '411':
          $ref: '#/components/responses/Error411'
        '413':
          $ref: '#/components/responses/Error413'
        '415':
          $ref: '#/components/responses/Error415'
        '422':
          $ref: '#/components/responses/Error422'
        '429':
          $ref: '#/components/responses/Error429'
        '503':
          $ref: '#/components/responses/Error503'
  /api/v1/shifts/{id}/:
    get:
      operationId: readShifts
      summary: Read one record
      description: Needs the role `viewer`.
      tags:
      - shifts
      parameters:
      - name: id
        in: path
        required: true
        description: Its `id`, or its `code`.
        schema:
          type: string
      responses:
        '200':
          description: The record as stored
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Shift'
        '400':
          $ref: '#/components/responses/Error400'
        '401':
          $ref: '#/components/responses/Error401'
        '404':
          $ref: '#/components/responses/Error404'
        '429':
          $ref: '#/components/responses/Error429'
        '503':
          $ref: '#/components/responses/Error503'
    put:
      operationId: replaceShifts
      summary: Replace every field
      description: Needs the role `planner`.
      tags:
      - shifts
      parameters:
      - name: id
        in: path
        required: true
        description: Its `id`, or its `code`.
        schema:
          type: string
      - name: Idempotency-Key
        in: header
        description: A repeat with the same key gets the first answer, and changes
          nothing.
        schema:
          type: string
          maxLength: 255
      requestBody:
        required: true
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/ShiftInput'
      responses:
        '200':
          description: The record as stored
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Shift'
        '400':
          $ref: '#/components/responses/Error400'
        '401':
          $ref: '#/components/responses/Error401'
        '403':
          $ref: '#/components/responses/Error403'
        '404':
          $ref: '#/components/responses/Error404'
        '411':
          $ref: '#/components/responses/Error411'
        '413':
          $ref: '#/components/responses/Error413'
        '415':
          $ref: '#/components/responses/Error415'
        '422':
          $ref: '#/components/responses/Error422'
        '429':
          $ref: '#/components/responses/Error429'
        '503':
          $ref: '#/components/responses/Error503'
    patch:
      operationId: editShifts
      summary: Change the fields given
      description: Needs the role `planner`.
      tags:
      - shifts
      parameters:
      - name: id
        in: path
        required: true
        description: Its `id`, or its `code`.
        schema:
          type: string
      - name: Idempotency-Key
        in: header
        description: A repeat with the same key gets the first answer, and changes
          nothing.
        schema:
          type: string
          maxLength: 255
      requestBody:
        required: true
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/ShiftEdit'
      responses:
        '200':
          description: The record as stored
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Shift'
        '400':
          $ref: '#/components/responses/Error400'
        '401':
          $ref: '#/components/responses/Error401'
        '403':
          $ref: '#/components/responses/Error403'
        '404':
          $ref: '#/components/responses/Error404'
        '411':
          $ref: '#/components/responses/Error411'
        '413':
          $ref: '#/components/responses/Error413'
        '415':
          $ref: '#/components/responses/Error415'
        '422':
          $ref: '#/components/responses/Error422'
        '429':
          $ref: '#/components/responses/Error429'
        '503':
          $ref: '#/components/responses/Error503'
    delete:
      operationId: deleteShifts
      summary: Delete one record
      description: Needs the role `planner`.
      tags:
      - shifts
      parameters:
      - name: id
        in: path
        required: true
        description: Its `id`, or its `code`.
        schema:
          type: string
      - name: Idempotency-Key
        in: header
        description: A repeat with the same key gets the first answer, and changes
          nothing.
        schema:
          type: string
          maxLength: 255
      responses:
        '204':
          description: Deleted
        '400':
          $ref: '#/components/responses/Error400'
        '401':
          $ref: '#/components/responses/Error401'
        '403':
          $ref: '#/components/responses/Error403'
        '404':
          $ref: '#/components/responses/Error404'
        '409':
          $ref: '#/components/responses/Error409'
        '411':
          $ref: '#/components/responses/Error411'
        '413':
          $ref: '#/components/responses/Error413'
        '415':
          $ref: '#/components/responses/Error415'
        '422':
          $ref: '#/components/responses/Error422'
        '429':
          $ref: '#/components/responses/Error429'
        '503':
          $ref: '#/components/responses/Error503'
  /api/v1/crews/:
    get:
      operationId: listCrews
      summary: List crews
      description: Needs the role `viewer`.
      tags:
      - crews
      parameters:
      - name: id
        in: query
        description: Only the record with this id.
        schema:
          type: string
          maxLength: 200
      - name: shift
        in: query
        description: Shift. A `code` from /shifts/.
        schema:
          type: string
          maxLength: 200
      - name: changed_since
        in: query
        description: Only records added or edited after this revision.
        schema:
          type: integer
          minimum: 0
          maximum: 1000000000000000
      - name: page
        in: query
        description: The page, counted from 1.
        schema:
          type: integer
          minimum: 1
          maximum: 1000000000
          default: 1
      - name: page_size
        in: query
        description: Results on a page.
        schema:
          type: integer
          minimum: 1
          maximum: 10000
          default: 100
      responses:
        '200':
          description: Found
          content:
            application/json:
              schema:
                type: object
                properties:
                  count:
                    type: integer
                  next:
                    type: string
                    format: uri
                    nullable: true
                  previous:
                    type: string
                    format: uri
                    nullable: true
                  results:
                    type: array
                    items:
                      $ref: '#/components/schemas/Crew'
                required:
                - count
                - next
                - previous
                - results
        '400':
          $ref: '#/components/responses/Error400'
        '401':
          $ref: '#/components/responses/Error401'
        '404':
          $ref: '#/components/responses/Error404'
        '429':
          $ref: '#/components/responses/Error429'
        '503':
          $ref: '#/components/responses/Error503'
    post:
      operationId: writeCrews
      summary: Add or update one record, or a list of up to 10,000
      description: Needs the role `planner`.
      tags:
      - crews
      parameters:
      - name: skip_bad
        in: query
        description: Store a batch's good items even if others are refused.
        schema:
          type: boolean
      - name: create_missing
        in: query
        description: Create what the items name, instead of refusing them. Needs the
          role planner.
        schema:
          type: string
          enum:
          - vehicles
          - equipment
          - vehicles,equipment
      - name: Idempotency-Key
        in: header
        description: A repeat with the same key gets the first answer, and changes
          nothing.
        schema:
          type: string
          maxLength: 255
      requestBody:
        required: true
        content:
          application/json:
            schema:
              oneOf:
              - $ref: '#/components/schemas/CrewInput'
              - type: array
                items:
                  $ref: '#/components/schemas/CrewInput'
                maxItems: 10000
            example:
              shift: night
              trade: electrician
              people: 2
      responses:
        '200':
          description: Nothing was new
          content:
            application/json:
              schema:
                oneOf:
                - $ref: '#/components/schemas/Crew'
                - $ref: '#/components/schemas/BatchSummary'
        '201':
          description: At least one record was added
          content:
            application/json:
              schema:
                oneOf:
                - $ref: '#/components/schemas/Crew'
                - $ref: '#/components/schemas/BatchSummary'
        '400':
          $ref: '#/components/responses/Error400'
        '401':
          $ref: '#/components/responses/Error401'
        '403':
          $ref: '#/components/responses/Error403'
        '411':
          $ref: '#/components/responses/Error411'
        '413':
          $ref: '#/components/responses/Error413'
        '415':
          $ref: '#/components/responses/Error415'
        '422':
          $ref: '#/components/responses/Error422'
        '429':
          $ref: '#/components/responses/Error429'
        '503':
          $ref: '#/components/responses/Error503'
  /api/v1/crews/{id}/:
    get:
      operationId: readCrews
      summary: Read one record
      description: Needs the role `viewer`.
      tags:
      - crews
      parameters:
      - name: id
        in: path
        required: true
        description: Its `id`.
        schema:
          type: string
      responses:
        '200':
          description: The record as stored
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Crew'
        '400':
          $ref: '#/components/responses/Error400'
        '401':
          $ref: '#/components/responses/Error401'
        '404':
          $ref: '#/components/responses/Error404'
        '429':
          $ref: '#/components/responses/Error429'
        '503':
          $ref: '#/components/responses/Error503'
    put:
      operationId: replaceCrews
      summary: Replace every field
      description: Needs the role `planner`.
      tags:
      - crews
      parameters:
      - name: id
        in: path
        required: true
        description: Its `id`.
        schema:
          type: string
      - name: Idempotency-Key
        in: header
        description: A repeat with the same key gets the first answer, and changes
          nothing.
        schema:
          type: string
          maxLength: 255
      requestBody:
        required: true
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/CrewInput'
      responses:
        '200':
          description: The record as stored
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Crew'
        '400':
          $ref: '#/components/responses/Error400'
        '401':
          $ref: '#/components/responses/Error401'
        '403':
          $ref: '#/components/responses/Error403'
        '404':
          $ref: '#/components/responses/Error404'
        '411':
          $ref: '#/components/responses/Error411'
        '413':
          $ref: '#/components/responses/Error413'
        '415':
          $ref: '#/components/responses/Error415'
        '422':
          $ref: '#/components/responses/Error422'
        '429':
          $ref: '#/components/responses/Error429'
        '503':
          $ref: '#/components/responses/Error503'
    patch:
      operationId: editCrews
      summary: Change the fields given
      description: Needs the role `planner`.
      tags:
      - crews
      parameters:
      - name: id
        in: path
        required: true
        description: Its `id`.
        schema:
          type: string
      - name: Idempotency-Key
        in: header
        description: A repeat with the same key gets the first answer, and changes
          nothing.
        schema:
          type: string
          maxLength: 255
      requestBody:
        required: true
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/CrewEdit'
      responses:
        '200':
          description: The record as stored
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Crew'
        '400':
          $ref: '#/components/responses/Error400'
        '401':
          $ref: '#/components/responses/Error401'
        '403':
          $ref: '#/components/responses/Error403'
        '404':
          $ref: '#/components/responses/Error404'
        '411':
          $ref: '#/components/responses/Error411'
        '413':
          $ref: '#/components/responses/Error413'
        '415':
          $ref: '#/components/responses/Error415'
        '422':
          $ref: '#/components/responses/Error422'
        '429':
          $ref: '#/components/responses/Error429'
        '503':
          $ref: '#/components/responses/Error503'
    delete:
      operationId: deleteCrews
      summary: Delete one record
      description: Needs the role `planner`.
      tags:
      - crews
      parameters:
      - name: id
        in: path
        required: true
        description: Its `id`.
        schema:
          type: string
      - name: Idempotency-Key
        in: header
        description: A repeat with the same key gets the first answer, and changes
          nothing.
        schema:
          type: string
          maxLength: 255
      responses:
        '204':
          description: Deleted
        '400':
          $ref: '#/components/responses/Error400'
        '401':
          $ref: '#/components/responses/Error401'
        '403':
          $ref: '#/components/responses/Error403'
        '404':
          $ref: '#/components/responses/Error404'
        '409':
          $ref: '#/components/responses/Error409'
        '411':
          $ref: '#/components/responses/Error411'
        '413':
          $ref: '#/components/responses/Error413'
        '415':
          $ref: '#/components/responses/Error415'
        '422':
          $ref: '#/components/responses/Error422'
        '429':
          $ref: '#/components/responses/Error429'
        '503':
          $ref: '#/components/responses/Error503'
  /api/v1/incidents/:
    get:
      operationId: listIncidents
      summary: List incidents
      description: Needs the role `viewer`.
      tags:
      - incidents
      parameters:
      - name: id
        in: query
        description: Only the record with this id.
        schema:
          type: string
          maxLength: 200
      - name: vehicle
        in: query
        description: Vehicle. A `number` from /vehicles/.
        schema:
          type: string
          maxLength: 40
      - name: equipment
        in: query
        description: Equipment. A `code` from /equipment/.
        schema:
          type: string
          maxLength: 200
      - name: kind
        in: query
        description: Kind.
        schema:
          type: string
          enum:
          - fault
          - failure
      - name: position
        in: query
        description: Position.
        schema:
          type: integer
          minimum: 1
          maximum: 200
      - name: found_by
        in: query
        description: Found.
        schema:
          type: string
          enum:
          - inspection
          - release
      - name: remedy
        in: query
        description: Remedy.
        schema:
          type: string
          enum:
          - repair
          - replacement
      - name: under_repair
        in: query
        description: Under repair.
        schema:
          type: boolean
      - name: equipment_guessed
        in: query
        description: Equipment guessed.
        schema:
          type: boolean
      - name: occurrence
        in: query
        description: Occurrence.
        schema:
          type: integer
          minimum: 1
          maximum: 1000000000
      - name: deferred
        in: query
        description: Deferred.
        schema:
          type: boolean
      - name: date
        in: query
        description: Only this day, in the depot's time zone.
        schema:
          type: string
          format: date
      - name: date_from
        in: query
        description: From this day.
        schema:
          type: string
          format: date
      - name: date_to
        in: query
        description: Up to and including this day.
        schema:
          type: string
          format: date
      - name: order
        in: query
        description: Oldest or newest first.
        schema:
          type: string
          enum:
          - date
          - -date
          default: date
      - name: changed_since
        in: query
        description: Only records added or edited after this revision.
        schema:
          type: integer
          minimum: 0
          maximum: 1000000000000000
      - name: page
        in: query
        description: The page, counted from 1.
        schema:
          type: integer
          minimum: 1
          maximum: 1000000000
          default: 1
      - name: page_size
        in: query
        description: Results on a page.
        schema:
          type: integer
          minimum: 1
          maximum: 10000
          default: 100
      responses:
        '200':
          description: Found
          content:
            application/json:
              schema:
                type: object
                properties:
                  count:
                    type: integer
                  next:
                    type: string
                    format: uri
                    nullable: true
                  previous:
                    type: string
                    format: uri
                    nullable: true
                  results:
                    type: array
                    items:
                      $ref: '#/components/schemas/Incident'
                required:
                - count
                - next
                - previous
                - results
        '400':
          $ref: '#/components/responses/Error400'
        '401':
          $ref: '#/components/responses/Error401'
        '404':
          $ref: '#/components/responses/Error404'
        '429':
          $ref: '#/components/responses/Error429'
        '503':
          $ref: '#/components/responses/Error503'
    post:
      operationId: writeIncidents
      summary: Add or update one record, or a list of up to 10,000
      description: Needs the role `dispatcher`.
      tags:
      - incidents
      parameters:
      - name: skip_bad
        in: query
        description: Store a batch's good items even if others are refused.
        schema:
          type: boolean
      - name: create_missing
        in: query
        description: Create what the items name, instead of refusing them. Needs the
          role planner.
        schema:
          type: string
          enum:
          - vehicles
          - equipment
          - vehicles,equipment
      - name: Idempotency-Key
        in: header
        description: A repeat with the same key gets the first answer, and changes
          nothing.
        schema:
          type: string
          maxLength: 255
      requestBody:
        required: true
        content:
          application/json:
            schema:
              oneOf:
              - $ref: '#/components/schemas/IncidentInput'
              - type: array
                items:
                  $ref: '#/components/schemas/IncidentInput'
                maxItems: 10000
            example:
              id: cr-1042
              vehicle: '4512'
              date: 2025-03-31T07:42
              equipment: TM
              kind: failure
      responses:
        '200':
          description: Nothing was new
          content:
            application/json:
              schema:
                oneOf:
                - $ref: '#/components/schemas/Incident'
                - $ref: '#/components/schemas/BatchSummary'
        '201':
          description: At least one record was added
          content:
            application/json:
              schema:
                oneOf:
                - $ref: '#/components/schemas/Incident'
                - $ref: '#/components/schemas/BatchSummary'
        '400':
          $ref: '#/components/responses/Error400'
        '401':
          $ref: '#/components/responses/Error401'
        '403':
          $ref: '#/components/responses/Error403'
        '411':
          $ref: '#/components/responses/Error411'
        '413':
          $ref: '#/components/responses/Error413'
        '415':
          $ref: '#/components/responses/Error415'
        '422':
          $ref: '#/components/responses/Error422'
        '429':
          $ref: '#/components/responses/Error429'
        '503':
          $ref: '#/components/responses/Error503'
  /api/v1/incidents/{id}/:
    get:
      operationId: readIncidents
      summary: Read one record
      description: Needs the role `viewer`.
      tags:
      - incidents
      parameters:
      - name: id
        in: path
        required: true
        description: Its `id`.
        schema:
          type: string
      responses:
        '200':
          description: The record as stored
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Incident'
        '400':
          $ref: '#/components/responses/Error400'
        '401':
          $ref: '#/components/responses/Error401'
        '404':
          $ref: '#/components/responses/Error404'
        '429':
          $ref: '#/components/responses/Error429'
        '503':
          $ref: '#/components/responses/Error503'
    put:
      operationId: replaceIncidents
      summary: Replace every field
      description: Needs the role `dispatcher`.
      tags:
      - incidents
      parameters:
      - name: id
        in: path
        required: true
        description: Its `id`.
        schema:
          type: string
      - name: Idempotency-Key
        in: header
        description: A repeat with the same key gets the first answer, and changes
          nothing.
        schema:
          type: string
          maxLength: 255
      requestBody:
        required: true
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/IncidentInput'
      responses:
        '200':
          description: The record as stored
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Incident'
        '400':
          $ref: '#/components/responses/Error400'
        '401':
          $ref: '#/components/responses/Error401'
        '403':
          $ref: '#/components/responses/Error403'
        '404':
          $ref: '#/components/responses/Error404'
        '411':
          $ref: '#/components/responses/Error411'
        '413':
          $ref: '#/components/responses/Error413'
        '415':
          $ref: '#/components/responses/Error415'
        '422':
          $ref: '#/components/responses/Error422'
        '429':
          $ref: '#/components/responses/Error429'
        '503':
          $ref: '#/components/responses/Error503'
    patch:
      operationId: editIncidents
      summary: Change the fields given
      description: Needs the role `dispatcher`.
      tags:
      - incidents
      parameters:
      - name: id
        in: path
        required: true
        description: Its `id`.
        schema:
          type: string
      - name: Idempotency-Key
        in: header
        description: A repeat with the same key gets the first answer, and changes
          nothing.
        schema:
          type: string
          maxLength: 255
      requestBody:
        required: true
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/IncidentEdit'
      responses:
        '200':
          description: The record as stored
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Incident'
        '400':
          $ref: '#/components/responses/Error400'
        '401':
          $ref: '#/components/responses/Error401'
        '403':
          $ref: '#/components/responses/Error403'
        '404':
          $ref: '#/components/responses/Error404'
        '411':
          $ref: '#/components/responses/Error411'
        '413':
          $ref: '#/components/responses/Error413'
        '415':
          $ref: '#/components/responses/Error415'
        '422':
          $ref: '#/components/responses/Error422'
        '429':
          $ref: '#/components/responses/Error429'
        '503':
          $ref: '#/components/responses/Error503'
    delete:
      operationId: deleteIncidents
      summary: Delete one record
      description: Needs the role `dispatcher`.
      tags:
      - incidents
      parameters:
      - name: id
        in: path
        required: true
        description: Its `id`.
        schema:
          type: string
      - name: Idempotency-Key
        in: header
        description: A repeat with the same key gets the first answer, and changes
          nothing.
        schema:
          type: string
          maxLength: 255
      responses:
        '204':
          description: Deleted
        '400':
          $ref: '#/components/responses/Error400'
        '401':
          $ref: '#/components/responses/Error401'
        '403':
          $ref: '#/components/responses/Error403'
        '404':
          $ref: '#/components/responses/Error404'
        '409':
          $ref: '#/components/responses/Error409'
        '411':
          $ref: '#/components/responses/Error411'
        '413':
          $ref: '#/components/responses/Error413'
        '415':
          $ref: '#/components/responses/Error415'
        '422':
          $ref: '#/components/responses/Error422'
        '429':
          $ref: '#/components/responses/Error429'
        '503':
          $ref: '#/components/responses/Error503'
  /api/v1/services/:
    get:
      operationId: listServices
      summary: List services
      description: Needs the role `viewer`.
      tags:
      - services
      parameters:
      - name: id
        in: query
        description: Only the record with this id.
        schema:
          type: string
          maxLength: 200
      - name: vehicle
        in: query
        description: Vehicle. A `number` from /vehicles/.
        schema:
          type: string
          maxLength: 40
      - name: equipment
        in: query
        description: Equipment. A `code` from /equipment/.
        schema:
          type: string
          maxLength: 200
      - name: position
        in: query
        description: Position.
        schema:
          type: integer
          minimum: 1
          maximum: 200
      - name: action
        in: query
        description: Action.
        schema:
          type: string
          enum:
          - inspection
          - adjustment
          - repair
          - replacement
          - removal
      - name: serial
        in: query
        description: Serial number.
        schema:
          type: string
          maxLength: 60
      - name: by_condition
        in: query
        description: By condition.
        schema:
          type: boolean
      - name: occurrence
        in: query
        description: Occurrence.
        schema:
          type: integer
          minimum: 1
          maximum: 1000000000
      - name: package
        in: query
        description: Package. A `code` from /packages/.
        schema:
          type: string
          maxLength: 200
      - name: date
        in: query
        description: Only this day, in the depot's time zone.
        schema:
          type: string
          format: date
      - name: date_from
        in: query
        description: From this day.
        schema:
          type: string
          format: date
      - name: date_to
        in: query
        description: Up to and including this day.
        schema:
          type: string
          format: date
      - name: order
        in: query
        description: Oldest or newest first.
        schema:
          type: string
          enum:
          - date
          - -date
          default: date
      - name: changed_since
        in: query
        description: Only records added or edited after this revision.
        schema:
          type: integer
          minimum: 0
          maximum: 1000000000000000
      - name: page
        in: query
        description: The page, counted from 1.
        schema:
          type: integer
          minimum: 1
          maximum: 1000000000
          default: 1
      - name: page_size
        in: query
        description: Results on a page.
        schema:
          type: integer
          minimum: 1
          maximum: 10000
          default: 100
      responses:
        '200':
          description: Found
          content:
            application/json:
              schema:
                type: object
                properties:
                  count:
                    type: integer
                  next:
                    type: string
                    format: uri
                    nullable: true
                  previous:
                    type: string
                    format: uri
                    nullable: true
                  results:
                    type: array
                    items:
                      $ref: '#/components/schemas/Service'
                required:
                - count
                - next
                - previous
                - results
        '400':
          $ref: '#/components/responses/Error400'
        '401':
          $ref: '#/components/responses/Error401'
        '404':
          $ref: '#/components/responses/Error404'
        '429':
          $ref: '#/components/responses/Error429'
        '503':
          $ref: '#/components/responses/Error503'
    post:
      operationId: writeServices
      summary: Add or update one record, or a list of up to 10,000
      description: Needs the role `dispatcher`.
      tags:
      - services
      parameters:
      - name: skip_bad
        in: query
        description: Store a batch's good items even if others are refused.
        schema:
          type: boolean
      - name: create_missing
        in: query
        description: Create what the items name, instead of refusing them. Needs the
          role planner.
        schema:
          type: string
          enum:
          - vehicles
          - equipment
          - vehicles,equipment
      - name: Idempotency-Key
        in: header
        description: A repeat with the same key gets the first answer, and changes
          nothing.
        schema:
          type: string
          maxLength: 255
      requestBody:
        required: true
        content:
          application/json:
            schema:
              oneOf:
              - $ref: '#/components/schemas/ServiceInput'
              - type: array
                items:
                  $ref: '#/components/schemas/ServiceInput'
                maxItems: 10000
            example:
              id: cr-1042
              vehicle: '4512'
              date: 2025-03-31T07:42
              action: inspection
      responses:
        '200':
          description: Nothing was new
          content:
            application/json:
              schema:
                oneOf:
                - $ref: '#/components/schemas/Service'
                - $ref: '#/components/schemas/BatchSummary'
        '201':
          description: At least one record was added
          content:
            application/json:
              schema:
                oneOf:
                - $ref: '#/components/schemas/Service'
                - $ref: '#/components/schemas/BatchSummary'
        '400':
          $ref: '#/components/responses/Error400'
        '401':
          $ref: '#/components/responses/Error401'
        '403':
          $ref: '#/components/responses/Error403'
        '411':
          $ref: '#/components/responses/Error411'
        '413':
          $ref: '#/components/responses/Error413'
        '415':
          $ref: '#/components/responses/Error415'
        '422':
          $ref: '#/components/responses/Error422'
        '429':
          $ref: '#/components/responses/Error429'
        '503':
          $ref: '#/components/responses/Error503'
  /api/v1/services/{id}/:
    get:
      operationId: readServices
      summary: Read one record
      description: Needs the role `viewer`.
      tags:
      - services
      parameters:
      - name: id
        in: path
        required: true
        description: Its `id`.
        schema:
          type: string
      responses:
        '200':
          description: The record as stored
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Service'
        '400':
          $ref: '#/components/responses/Error400'
        '401':
          $ref: '#/components/responses/Error401'
        '404':
          $ref: '#/components/responses/Error404'
        '429':
          $ref: '#/components/responses/Error429'
        '503':
          $ref: '#/components/responses/Error503'
    put:
      operationId: replaceServices
      summary: Replace every field
      description: Needs the role `dispatcher`.
      tags:
      - services
      parameters:
      - name: id
        in: path
        required: true
        description: Its `id`.
        schema:
          type: string
      - name: Idempotency-Key
        in: header
        description: A repeat with the same key gets the first answer, and changes
          nothing.
        schema:
          type: string
          maxLength: 255
      requestBody:
        required: true
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/ServiceInput'
      responses:
        '200':
          description: The record as stored
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Service'
        '400':
          $ref: '#/components/responses/Error400'
        '401':
          $ref: '#/components/responses/Error401'
        '403':
          $ref: '#/components/responses/Error403'
        '404':
          $ref: '#/components/responses/Error404'
        '411':
          $ref: '#/components/responses/Error411'
        '413':
          $ref: '#/components/responses/Error413'
        '415':
          $ref: '#/components/responses/Error415'
        '422':
          $ref: '#/components/responses/Error422'
        '429':
          $ref: '#/components/responses/Error429'
        '503':
          $ref: '#/components/responses/Error503'
    patch:
      operationId: editServices
      summary: Change the fields given
      description: Needs the role `dispatcher`.
      tags:
      - services
      parameters:
      - name: id
        in: path
        required: true
        description: Its `id`.
        schema:
          type: string
      - name: Idempotency-Key
        in: header
        description: A repeat with the same key gets the first answer, and changes
          nothing.
        schema:
          type: string
          maxLength: 255
      requestBody:
        required: true
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/ServiceEdit'
      responses:
        '200':
          description: The record as stored
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Service'
        '400':
          $ref: '#/components/responses/Error400'
        '401':
          $ref: '#/components/responses/Error401'
        '403':
          $ref: '#/components/responses/Error403'
        '404':
          $ref: '#/components/responses/Error404'
        '411':
          $ref: '#/components/responses/Error411'
        '413':
          $ref: '#/components/responses/Error413'
        '415':
          $ref: '#/components/responses/Error415'
        '422':
          $ref: '#/components/responses/Error422'
        '429':
          $ref: '#/components/responses/Error429'
        '503':
          $ref: '#/components/responses/Error503'
    delete:
      operationId: deleteServices
      summary: Delete one record
      description: Needs the role `dispatcher`.
      tags:
      - services
      parameters:
      - name: id
        in: path
        required: true
        description: Its `id`.
        schema:
          type: string
      - name: Idempotency-Key
        in: header
        description: A repeat with the same key gets the first answer, and changes
          nothing.
        schema:
          type: string
          maxLength: 255
      responses:
        '204':
          description: Deleted
        '400':
          $ref: '#/components/responses/Error400'
        '401':
          $ref: '#/components/responses/Error401'
        '403':
          $ref: '#/components/responses/Error403'
        '404':
          $ref: '#/components/responses/Error404'
        '409':
          $ref: '#/components/responses/Error409'
        '411':
          $ref: '#/components/responses/Error411'
        '413':
          $ref: '#/components/responses/Error413'
        '415':
          $ref: '#/components/responses/Error415'
        '422':
          $ref: '#/components/responses/Error422'
        '429':
          $ref: '#/components/responses/Error429'
        '503':
          $ref: '#/components/responses/Error503'
  /api/v1/odometer/:
    get:
      operationId: listOdometer
      summary: List odometer readings
      description: Needs the role `viewer`.
      tags:
      - odometer
      parameters:
      - name: id
        in: query
        description: Only the record with this id.
        schema:
          type: string
          maxLength: 200
      - name: vehicle
        in: query
        description: Vehicle. A `number` from /vehicles/.
        schema:
          type: string
          maxLength: 40
      - name: new_meter
        in: query
        description: New meter.
        schema:
          type: boolean
      - name: confirmed
        in: query
        description: Confirmed.
        schema:
          type: boolean
      - name: date
        in: query
        description: Only this day, in the depot's time zone.
        schema:
          type: string
          format: date
      - name: date_from
        in: query
        description: From this day.
        schema:
          type: string
          format: date
      - name: date_to
        in: query
        description: Up to and including this day.
        schema:
          type: string
          format: date
      - name: order
        in: query
        description: Oldest or newest first.
        schema:
          type: string
          enum:
          - date
          - -date
          default: date
      - name: changed_since
        in: query
        description: Only records added or edited after this revision.
        schema:
          type: integer
          minimum: 0
          maximum: 1000000000000000
      - name: page
        in: query
        description: The page, counted from 1.
        schema:
          type: integer
          minimum: 1
          maximum: 1000000000
          default: 1
      - name: page_size
        in: query
        description: Results on a page.
        schema:
          type: integer
          minimum: 1
          maximum: 10000
          default: 100
      responses:
        '200':
          description: Found
          content:
            application/json:
              schema:
                type: object
                properties:
                  count:
                    type: integer
                  next:
                    type: string
                    format: uri
                    nullable: true
                  previous:
                    type: string
                    format: uri
                    nullable: true
                  results:
                    type: array
                    items:
                      $ref: '#/components/schemas/OdometerReading'
                required:
                - count
                - next
                - previous
                - results
        '400':
          $ref: '#/components/responses/Error400'
        '401':
          $ref: '#/components/responses/Error401'
        '404':
          $ref: '#/components/responses/Error404'
        '429':
          $ref: '#/components/responses/Error429'
        '503':
          $ref: '#/components/responses/Error503'
    post:
      operationId: writeOdometer
      summary: Add or update one record, or a list of up to 10,000
      description: Needs the role `dispatcher`.
      tags:
      - odometer
      parameters:
      - name: skip_bad
        in: query
        description: Store a batch's good items even if others are refused.
        schema:
          type: boolean
      - name: create_missing
        in: query
        description: Create what the items name, instead of refusing them. Needs the
          role planner.
        schema:
          type: string
          enum:
          - vehicles
          - equipment
          - vehicles,equipment
      - name: Idempotency-Key
        in: header
        description: A repeat with the same key gets the first answer, and changes
          nothing.
        schema:
          type: string
          maxLength: 255
      requestBody:
        required: true
        content:
          application/json:
            schema:
              oneOf:
              - $ref: '#/components/schemas/OdometerReadingInput'
              - type: array
                items:
                  $ref: '#/components/schemas/OdometerReadingInput'
                maxItems: 10000
            example:
              id: cr-1042
              vehicle: '4512'
              date: 2025-03-31T07:42
              odometer: 301464
      responses:
        '200':
          description: Nothing was new
          content:
            application/json:
              schema:
                oneOf:
                - $ref: '#/components/schemas/OdometerReading'
                - $ref: '#/components/schemas/BatchSummary'
        '201':
          description: At least one record was added
          content:
            application/json:
              schema:
                oneOf:
                - $ref: '#/components/schemas/OdometerReading'
                - $ref: '#/components/schemas/BatchSummary'
        '400':
          $ref: '#/components/responses/Error400'
        '401':
          $ref: '#/components/responses/Error401'
        '403':
          $ref: '#/components/responses/Error403'
        '411':
          $ref: '#/components/responses/Error411'
        '413':
          $ref: '#/components/responses/Error413'
        '415':
          $ref: '#/components/responses/Error415'
        '422':
          $ref: '#/components/responses/Error422'
        '429':
          $ref: '#/components/responses/Error429'
        '503':
          $ref: '#/components/responses/Error503'
  /api/v1/odometer/{id}/:
    get:
      operationId: readOdometer
      summary: Read one record
      description: Needs the role `viewer`.
      tags:
      - odometer
      parameters:
      - name: id
        in: path
        required: true
        description: Its `id`.
        schema:
          type: string
      responses:
        '200':
          description: The record as stored
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/OdometerReading'
        '400':
          $ref: '#/components/responses/Error400'
        '401':
          $ref: '#/components/responses/Error401'
        '404':
          $ref: '#/components/responses/Error404'
        '429':
          $ref: '#/components/responses/Error429'
        '503':
          $ref: '#/components/responses/Error503'
    put:
      operationId: replaceOdometer
      summary: Replace every field
      description: Needs the role `dispatcher`.
      tags:
      - odometer
      parameters:
      - name: id
        in: path
        required: true
        description: Its `id`.
        schema:
          type: string
      - name: Idempotency-Key
        in: header
        description: A repeat with the same key gets the first answer, and changes
          nothing.
        schema:
          type: string
          maxLength: 255
      requestBody:
        required: true
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/OdometerReadingInput'
      responses:
        '200':
          description: The record as stored
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/OdometerReading'
        '400':
          $ref: '#/components/responses/Error400'
        '401':
          $ref: '#/components/responses/Error401'
        '403':
          $ref: '#/components/responses/Error403'
        '404':
          $ref: '#/components/responses/Error404'
        '411':
          $ref: '#/components/responses/Error411'
        '413':
          $ref: '#/components/responses/Error413'
        '415':
          $ref: '#/components/responses/Error415'
        '422':
          $ref: '#/components/responses/Error422'
        '429':
          $ref: '#/components/responses/Error429'
        '503':
          $ref: '#/components/responses/Error503'
    patch:
      operationId: editOdometer
      summary: Change the fields given
      description: Needs the role `dispatcher`.
      tags:
      - odometer
      parameters:
      - name: id
        in: path
        required: true
        description: Its `id`.
        schema:
          type: string
      - name: Idempotency-Key
        in: header
        description: A repeat with the same key gets the first answer, and changes
          nothing.
        schema:
          type: string
          maxLength: 255
      requestBody:
        required: true
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/OdometerReadingEdit'
      responses:
        '200':
          description: The record as stored
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/OdometerReading'
        '400':
          $ref: '#/components/responses/Error400'
        '401':
          $ref: '#/components/responses/Error401'
        '403':
          $ref: '#/components/responses/Error403'
        '404':
          $ref: '#/components/responses/Error404'
        '411':
          $ref: '#/components/responses/Error411'
        '413':
          $ref: '#/components/responses/Error413'
        '415':
          $ref: '#/components/responses/Error415'
        '422':
          $ref: '#/components/responses/Error422'
        '429':
          $ref: '#/components/responses/Error429'
        '503':
          $ref: '#/components/responses/Error503'
    delete:
      operationId: deleteOdometer
      summary: Delete one record
      description: Needs the role `dispatcher`.
      tags:
      - odometer
      parameters:
      - name: id
        in: path
        required: true
        description: Its `id`.
        schema:
          type: string
      - name: Idempotency-Key
        in: header
        description: A repeat with the same key gets the first answer, and changes
          nothing.
        schema:
          type: string
          maxLength: 255
      responses:
        '204':
          description: Deleted
        '400':
          $ref: '#/components/responses/Error400'
        '401':
          $ref: '#/components/responses/Error401'
        '403':
          $ref: '#/components/responses/Error403'
        '404':
          $ref: '#/components/responses/Error404'
        '409':
          $ref: '#/components/responses/Error409'
        '411':
          $ref: '#/components/responses/Error411'
        '413':
          $ref: '#/components/responses/Error413'
        '415':
          $ref: '#/components/responses/Error415'
        '422':
          $ref: '#/components/responses/Error422'
        '429':
          $ref: '#/components/responses/Error429'
        '503':
          $ref: '#/components/responses/Error503'
  /api/v1/readings/:
    get:
      operationId: listReadings
      summary: List diagnostic readings
      description: Needs the role `viewer`.
      tags:
      - readings
      parameters:
      - name: id
        in: query
        description: Only the record with this id.
        schema:
          type: string
          maxLength: 200
      - name: vehicle
        in: query
        description: Vehicle. A `number` from /vehicles/.
        schema:
          type: string
          maxLength: 40
      - name: parameter
        in: query
        description: Parameter. A `code` from /parameters/.
        schema:
          type: string
          maxLength: 200
      - name: position
        in: query
        description: Position.
        schema:
          type: integer
          minimum: 1
          maximum: 200
      - name: confirmed
        in: query
        description: Confirmed.
        schema:
          type: boolean
      - name: date
        in: query
        description: Only this day, in the depot's time zone.
        schema:
          type: string
          format: date
      - name: date_from
        in: query
        description: From this day.
        schema:
          type: string
          format: date
      - name: date_to
        in: query
        description: Up to and including this day.
        schema:
          type: string
          format: date
      - name: order
        in: query
        description: Oldest or newest first.
        schema:
          type: string
          enum:
          - date
          - -date
          default: date
      - name: changed_since
        in: query
        description: Only records added or edited after this revision.
        schema:
          type: integer
          minimum: 0
          maximum: 1000000000000000
      - name: page
        in: query
        description: The page, counted from 1.
        schema:
          type: integer
          minimum: 1
          maximum: 1000000000
          default: 1
      - name: page_size
        in: query
        description: Results on a page.
        schema:
          type: integer
          minimum: 1
          maximum: 10000
          default: 100
      responses:
        '200':
          description: Found
          content:
            application/json:
              schema:
                type: object
                properties:
                  count:
                    type: integer
                  next:
                    type: string
                    format: uri
                    nullable: true
                  previous:
                    type: string
                    format: uri
                    nullable: true
                  results:
                    type: array
                    items:
                      $ref: '#/components/schemas/Reading'
                required:
                - count
                - next
                - previous
                - results
        '400':
          $ref: '#/components/responses/Error400'
        '401':
          $ref: '#/components/responses/Error401'
        '404':
          $ref: '#/components/responses/Error404'
        '429':
          $ref: '#/components/responses/Error429'
        '503':
          $ref: '#/components/responses/Error503'
    post:
      operationId: writeReadings
      summary: Add or update one record, or a list of up to 10,000
      description: Needs the role `dispatcher`.
      tags:
      - readings
      parameters:
      - name: skip_bad
        in: query
        description: Store a batch's good items even if others are refused.
        schema:
          type: boolean
      - name: create_missing
        in: query
        description: Create what the items name, instead of refusing them. Needs the
          role planner.
        schema:
          type: string
          enum:
          - vehicles
          - equipment
          - vehicles,equipment
      - name: Idempotency-Key
        in: header
        description: A repeat with the same key gets the first answer, and changes
          nothing.
        schema:
          type: string
          maxLength: 255
      requestBody:
        required: true
        content:
          application/json:
            schema:
              oneOf:
              - $ref: '#/components/schemas/ReadingInput'
              - type: array
                items:
                  $ref: '#/components/schemas/ReadingInput'
                maxItems: 10000
            example:
              id: cr-1042
              vehicle: '4512'
              date: 2025-03-31T07:42
              parameter: INS
              value: 8.4
      responses:
        '200':
          description: Nothing was new
          content:
            application/json:
              schema:
                oneOf:
                - $ref: '#/components/schemas/Reading'
                - $ref: '#/components/schemas/BatchSummary'
        '201':
          description: At least one record was added
          content:
            application/json:
              schema:
                oneOf:
                - $ref: '#/components/schemas/Reading'
                - $ref: '#/components/schemas/BatchSummary'
        '400':
          $ref: '#/components/responses/Error400'
        '401':
          $ref: '#/components/responses/Error401'
        '403':
          $ref: '#/components/responses/Error403'
        '411':
          $ref: '#/components/responses/Error411'
        '413':
          $ref: '#/components/responses/Error413'
        '415':
          $ref: '#/components/responses/Error415'
        '422':
          $ref: '#/components/responses/Error422'
        '429':
          $ref: '#/components/responses/Error429'
        '503':
          $ref: '#/components/responses/Error503'
  /api/v1/readings/{id}/:
    get:
      operationId: readReadings
      summary: Read one record
      description: Needs the role `viewer`.
      tags:
      - readings
      parameters:
      - name: id
        in: path
        required: true
        description: Its `id`.
        schema:
          type: string
      responses:
        '200':
          description: The record as stored
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Reading'
        '400':
          $ref: '#/components/responses/Error400'
        '401':
          $ref: '#/components/responses/Error401'
        '404':
          $ref: '#/components/responses/Error404'
        '429':
          $ref: '#/components/responses/Error429'
        '503':
          $ref: '#/components/responses/Error503'
    put:
      operationId: replaceReadings
      summary: Replace every field
      description: Needs the role `dispatcher`.
      tags:
      - readings
      parameters:
      - name: id
        in: path
        required: true
        description: Its `id`.
        schema:
          type: string
      - name: Idempotency-Key
        in: header
        description: A repeat with the same key gets the first answer, and changes
          nothing.
        schema:
          type: string
          maxLength: 255
      requestBody:
        required: true
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/ReadingInput'
      responses:
        '200':
          description: The record as stored
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Reading'
        '400':
          $ref: '#/components/responses/Error400'
        '401':
          $ref: '#/components/responses/Error401'
        '403':
          $ref: '#/components/responses/Error403'
        '404':
          $ref: '#/components/responses/Error404'
        '411':
          $ref: '#/components/responses/Error411'
        '413':
          $ref: '#/components/responses/Error413'
        '415':
          $ref: '#/components/responses/Error415'
        '422':
          $ref: '#/components/responses/Error422'
        '429':
          $ref: '#/components/responses/Error429'
        '503':
          $ref: '#/components/responses/Error503'
    patch:
      operationId: editReadings
      summary: Change the fields given
      description: Needs the role `dispatcher`.
      tags:
      - readings
      parameters:
      - name: id
        in: path
        required: true
        description: Its `id`.
        schema:
          type: string
      - name: Idempotency-Key
        in: header
        description: A repeat with the same key gets the first answer, and changes
          nothing.
        schema:
          type: string
          maxLength: 255
      requestBody:
        required: true
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/ReadingEdit'
      responses:
        '200':
          description: The record as stored
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Reading'
        '400':
          $ref: '#/components/responses/Error400'
        '401':
          $ref: '#/components/responses/Error401'
        '403':
          $ref: '#/components/responses/Error403'
        '404':
          $ref: '#/components/responses/Error404'
        '411':
          $ref: '#/components/responses/Error411'
        '413':
          $ref: '#/components/responses/Error413'
        '415':
          $ref: '#/components/responses/Error415'
        '422':
          $ref: '#/components/responses/Error422'
        '429':
          $ref: '#/components/responses/Error429'
        '503':
          $ref: '#/components/responses/Error503'
    delete:
      operationId: deleteReadings
      summary: Delete one record
      description: Needs the role `dispatcher`.
      tags:
      - readings
      parameters:
      - name: id
        in: path
        required: true
        description: Its `id`.
        schema:
          type: string
      - name: Idempotency-Key
        in: header
        description: A repeat with the same key gets the first answer, and changes
          nothing.
        schema:
          type: string
          maxLength: 255
      responses:
        '204':
          description: Deleted
        '400':
          $ref: '#/components/responses/Error400'
        '401':
          $ref: '#/components/responses/Error401'
        '403':
          $ref: '#/components/responses/Error403'
        '404':
          $ref: '#/components/responses/Error404'
        '409':
          $ref: '#/components/responses/Error409'
        '411':
          $ref: '#/components/responses/Error411'
        '413':
          $ref: '#/components/responses/Error413'
        '415':
          $ref: '#/components/responses/Error415'
        '422':
          $ref: '#/components/responses/Error422'
        '429':
          $ref: '#/components/responses/Error429'
        '503':
          $ref: '#/components/responses/Error503'
  /api/v1/holds/:
    get:
      operationId: listHolds
      summary: List holds
      description: Needs the role `viewer`.
      tags:
      - holds
      parameters:
      - name: id
        in: query
        description: Only the record with this id.
        schema:
          type: string
          maxLength: 200
      - name: vehicle
        in: query
        description: Vehicle. A `number` from /vehicles/.
        schema:
          type: string
          maxLength: 40
      - name: date
        in: query
        description: Only this day, in the depot's time zone.
        schema:
          type: string
          format: date
      - name: date_from
        in: query
        description: From this day.
        schema:
          type: string
          format: date
      - name: date_to
        in: query
        description: Up to and including this day.
        schema:
          type: string
          format: date
      - name: order
        in: query
        description: Oldest or newest first.
        schema:
          type: string
          enum:
          - date
          - -date
          default: date
      - name: changed_since
        in: query
        description: Only records added or edited after this revision.
        schema:
          type: integer
          minimum: 0
          maximum: 1000000000000000
      - name: page
        in: query
        description: The page, counted from 1.
        schema:
          type: integer
          minimum: 1
          maximum: 1000000000
          default: 1
      - name: page_size
        in: query
        description: Results on a page.
        schema:
          type: integer
          minimum: 1
          maximum: 10000
          default: 100
      responses:
        '200':
          description: Found
          content:
            application/json:
              schema:
                type: object
                properties:
                  count:
                    type: integer
                  next:
                    type: string
                    format: uri
                    nullable: true
                  previous:
                    type: string
                    format: uri
                    nullable: true
                  results:
                    type: array
                    items:
                      $ref: '#/components/schemas/Hold'
                required:
                - count
                - next
                - previous
                - results
        '400':
          $ref: '#/components/responses/Error400'
        '401':
          $ref: '#/components/responses/Error401'
        '404':
          $ref: '#/components/responses/Error404'
        '429':
          $ref: '#/components/responses/Error429'
        '503':
          $ref: '#/components/responses/Error503'
    post:
      operationId: writeHolds
      summary: Add or update one record, or a list of up to 10,000
      description: Needs the role `dispatcher`.
      tags:
      - holds
      parameters:
      - name: skip_bad
        in: query
        description: Store a batch's good items even if others are refused.
        schema:
          type: boolean
      - name: create_missing
        in: query
        description: Create what the items name, instead of refusing them. Needs the
          role planner.
        schema:
          type: string
          enum:
          - vehicles
          - equipment
          - vehicles,equipment
      - name: Idempotency-Key
        in: header
        description: A repeat with the same key gets the first answer, and changes
          nothing.
        schema:
          type: string
          maxLength: 255
      requestBody:
        required: true
        content:
          application/json:
            schema:
              oneOf:
              - $ref: '#/components/schemas/HoldInput'
              - type: array
                items:
                  $ref: '#/components/schemas/HoldInput'
                maxItems: 10000
            example:
              id: cr-1042
              vehicle: '4512'
              date: 2025-03-31T07:42
              reason: Accident
      responses:
        '200':
          description: Nothing was new
          content:
            application/json:
              schema:
                oneOf:
                - $ref: '#/components/schemas/Hold'
                - $ref: '#/components/schemas/BatchSummary'
        '201':
          description: At least one record was added
          content:
            application/json:
              schema:
                oneOf:
                - $ref: '#/components/schemas/Hold'
                - $ref: '#/components/schemas/BatchSummary'
        '400':
          $ref: '#/components/responses/Error400'
        '401':
          $ref: '#/components/responses/Error401'
        '403':
          $ref: '#/components/responses/Error403'
        '411':
          $ref: '#/components/responses/Error411'
        '413':
          $ref: '#/components/responses/Error413'
        '415':
          $ref: '#/components/responses/Error415'
        '422':
          $ref: '#/components/responses/Error422'
        '429':
          $ref: '#/components/responses/Error429'
        '503':
          $ref: '#/components/responses/Error503'
  /api/v1/holds/{id}/:
    get:
      operationId: readHolds
      summary: Read one record
      description: Needs the role `viewer`.
      tags:
      - holds
      parameters:
      - name: id
        in: path
        required: true
        description: Its `id`.
        schema:
          type: string
      responses:
        '200':
          description: The record as stored
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Hold'
        '400':
          $ref: '#/components/responses/Error400'
        '401':
          $ref: '#/components/responses/Error401'
        '404':
          $ref: '#/components/responses/Error404'
        '429':
          $ref: '#/components/responses/Error429'
        '503':
          $ref: '#/components/responses/Error503'
    put:
      operationId: replaceHolds
      summary: Replace every field
      description: Needs the role `dispatcher`.
      tags:
      - holds
      parameters:
      - name: id
        in: path
        required: true
        description: Its `id`.
        schema:
          type: string
      - name: Idempotency-Key
        in: header
        description: A repeat with the same key gets the first answer, and changes
          nothing.
        schema:
          type: string
          maxLength: 255
      requestBody:
        required: true
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/HoldInput'
      responses:
        '200':
          description: The record as stored
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Hold'
        '400':
          $ref: '#/components/responses/Error400'
        '401':
          $ref: '#/components/responses/Error401'
        '403':
          $ref: '#/components/responses/Error403'
        '404':
          $ref: '#/components/responses/Error404'
        '411':
          $ref: '#/components/responses/Error411'
        '413':
          $ref: '#/components/responses/Error413'
        '415':
          $ref: '#/components/responses/Error415'
        '422':
          $ref: '#/components/responses/Error422'
        '429':
          $ref: '#/components/responses/Error429'
        '503':
          $ref: '#/components/responses/Error503'
    patch:
      operationId: editHolds
      summary: Change the fields given
      description: Needs the role `dispatcher`.
      tags:
      - holds
      parameters:
      - name: id
        in: path
        required: true
        description: Its `id`.
        schema:
          type: string
      - name: Idempotency-Key
        in: header
        description: A repeat with the same key gets the first answer, and changes
          nothing.
        schema:
          type: string
          maxLength: 255
      requestBody:
        required: true
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/HoldEdit'
      responses:
        '200':
          description: The record as stored
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Hold'
        '400':
          $ref: '#/components/responses/Error400'
        '401':
          $ref: '#/components/responses/Error401'
        '403':
          $ref: '#/components/responses/Error403'
        '404':
          $ref: '#/components/responses/Error404'
        '411':
          $ref: '#/components/responses/Error411'
        '413':
          $ref: '#/components/responses/Error413'
        '415':
          $ref: '#/components/responses/Error415'
        '422':
          $ref: '#/components/responses/Error422'
        '429':
          $ref: '#/components/responses/Error429'
        '503':
          $ref: '#/components/responses/Error503'
    delete:
      operationId: deleteHolds
      summary: Delete one record
      description: Needs the role `dispatcher`.
      tags:
      - holds
      parameters:
      - name: id
        in: path
        required: true
        description: Its `id`.
        schema:
          type: string
      - name: Idempotency-Key
        in: header
        description: A repeat with the same key gets the first answer, and changes
          nothing.
        schema:
          type: string
          maxLength: 255
      responses:
        '204':
          description: Deleted
        '400':
          $ref: '#/components/responses/Error400'
        '401':
          $ref: '#/components/responses/Error401'
        '403':
          $ref: '#/components/responses/Error403'
        '404':
          $ref: '#/components/responses/Error404'
        '409':
          $ref: '#/components/responses/Error409'
        '411':
          $ref: '#/components/responses/Error411'
        '413':
          $ref: '#/components/responses/Error413'
        '415':
          $ref: '#/components/responses/Error415'
        '422':
          $ref: '#/components/responses/Error422'
        '429':
          $ref: '#/components/responses/Error429'
        '503':
          $ref: '#/components/responses/Error503'
  /api/v1/absences/:
    get:
      operationId: listAbsences
      summary: List absences
      description: Needs the role `viewer`.
      tags:
      - absences
      parameters:
      - name: id
        in: query
        description: Only the record with this id.
        schema:
          type: string
          maxLength: 200
      - name: vehicle
        in: query
        description: Vehicle. A `number` from /vehicles/.
        schema:
          type: string
          maxLength: 40
      - name: changed_since
        in: query
        description: Only records added or edited after this revision.
        schema:
          type: integer
          minimum: 0
          maximum: 1000000000000000
      - name: page
        in: query
        description: The page, counted from 1.
        schema:
          type: integer
          minimum: 1
          maximum: 1000000000
          default: 1
      - name: page_size
        in: query
        description: Results on a page.
        schema:
          type: integer
          minimum: 1
          maximum: 10000
          default: 100
      responses:
        '200':
          description: Found
          content:
            application/json:
              schema:
                type: object
                properties:
                  count:
                    type: integer
                  next:
                    type: string
                    format: uri
                    nullable: true
                  previous:
                    type: string
                    format: uri
                    nullable: true
                  results:
                    type: array
                    items:
                      $ref: '#/components/schemas/Absence'
                required:
                - count
                - next
                - previous
                - results
        '400':
          $ref: '#/components/responses/Error400'
        '401':
          $ref: '#/components/responses/Error401'
        '404':
          $ref: '#/components/responses/Error404'
        '429':
          $ref: '#/components/responses/Error429'
        '503':
          $ref: '#/components/responses/Error503'
    post:
      operationId: writeAbsences
      summary: Add or update one record, or a list of up to 10,000
      description: Needs the role `dispatcher`.
      tags:
      - absences
      parameters:
      - name: skip_bad
        in: query
        description: Store a batch's good items even if others are refused.
        schema:
          type: boolean
      - name: create_missing
        in: query
        description: Create what the items name, instead of refusing them. Needs the
          role planner.
        schema:
          type: string
          enum:
          - vehicles
          - equipment
          - vehicles,equipment
      - name: Idempotency-Key
        in: header
        description: A repeat with the same key gets the first answer, and changes
          nothing.
        schema:
          type: string
          maxLength: 255
      requestBody:
        required: true
        content:
          application/json:
            schema:
              oneOf:
              - $ref: '#/components/schemas/AbsenceInput'
              - type: array
                items:
                  $ref: '#/components/schemas/AbsenceInput'
                maxItems: 10000
            example:
              vehicle: '4512'
              from: '2025-04-01'
              until: '2025-05-15'
              reason: Overhaul
      responses:
        '200':
          description: Nothing was new
          content:
            application/json:
              schema:
                oneOf:
                - $ref: '#/components/schemas/Absence'
                - $ref: '#/components/schemas/BatchSummary'
        '201':
          description: At least one record was added
          content:
            application/json:
              schema:
                oneOf:
                - $ref: '#/components/schemas/Absence'
                - $ref: '#/components/schemas/BatchSummary'
        '400':
          $ref: '#/components/responses/Error400'
        '401':
          $ref: '#/components/responses/Error401'
        '403':
          $ref: '#/components/responses/Error403'
        '411':
          $ref: '#/components/responses/Error411'
        '413':
          $ref: '#/components/responses/Error413'
        '415':
          $ref: '#/components/responses/Error415'
        '422':
          $ref: '#/components/responses/Error422'
        '429':
          $ref: '#/components/responses/Error429'
        '503':
          $ref: '#/components/responses/Error503'
  /api/v1/absences/{id}/:
    get:
      operationId: readAbsences
      summary: Read one record
      description: Needs the role `viewer`.
      tags:
      - absences
      parameters:
      - name: id
        in: path
        required: true
        description: Its `id`.
        schema:
          type: string
      responses:
        '200':
          description: The record as stored
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Absence'
        '400':
          $ref: '#/components/responses/Error400'
        '401':
          $ref: '#/components/responses/Error401'
        '404':
          $ref: '#/components/responses/Error404'
        '429':
          $ref: '#/components/responses/Error429'
        '503':
          $ref: '#/components/responses/Error503'
    put:
      operationId: replaceAbsences
      summary: Replace every field
      description: Needs the role `dispatcher`.
      tags:
      - absences
      parameters:
      - name: id
        in: path
        required: true
        description: Its `id`.
        schema:
          type: string
      - name: Idempotency-Key
        in: header
        description: A repeat with the same key gets the first answer, and changes
          nothing.
        schema:
          type: string
          maxLength: 255
      requestBody:
        required: true
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/AbsenceInput'
      responses:
        '200':
          description: The record as stored
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Absence'
        '400':
          $ref: '#/components/responses/Error400'
        '401':
          $ref: '#/components/responses/Error401'
        '403':
          $ref: '#/components/responses/Error403'
        '404':
          $ref: '#/components/responses/Error404'
        '411':
          $ref: '#/components/responses/Error411'
        '413':
          $ref: '#/components/responses/Error413'
        '415':
          $ref: '#/components/responses/Error415'
        '422':
          $ref: '#/components/responses/Error422'
        '429':
          $ref: '#/components/responses/Error429'
        '503':
          $ref: '#/components/responses/Error503'
    patch:
      operationId: editAbsences
      summary: Change the fields given
      description: Needs the role `dispatcher`.
      tags:
      - absences
      parameters:
      - name: id
        in: path
        required: true
        description: Its `id`.
        schema:
          type: string
      - name: Idempotency-Key
        in: header
        description: A repeat with the same key gets the first answer, and changes
          nothing.
        schema:
          type: string
          maxLength: 255
      requestBody:
        required: true
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/AbsenceEdit'
      responses:
        '200':
          description: The record as stored
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Absence'
        '400':
          $ref: '#/components/responses/Error400'
        '401':
          $ref: '#/components/responses/Error401'
        '403':
          $ref: '#/components/responses/Error403'
        '404':
          $ref: '#/components/responses/Error404'
        '411':
          $ref: '#/components/responses/Error411'
        '413':
          $ref: '#/components/responses/Error413'
        '415':
          $ref: '#/components/responses/Error415'
        '422':
          $ref: '#/components/responses/Error422'
        '429':
          $ref: '#/components/responses/Error429'
        '503':
          $ref: '#/components/responses/Error503'
    delete:
      operationId: deleteAbsences
      summary: Delete one record
      description: Needs the role `dispatcher`.
      tags:
      - absences
      parameters:
      - name: id
        in: path
        required: true
        description: Its `id`.
        schema:
          type: string
      - name: Idempotency-Key
        in: header
        description: A repeat with the same key gets the first answer, and changes
          nothing.
        schema:
          type: string
          maxLength: 255
      responses:
        '204':
          description: Deleted
        '400':
          $ref: '#/components/responses/Error400'
        '401':
          $ref: '#/components/responses/Error401'
        '403':
          $ref: '#/components/responses/Error403'
        '404':
          $ref: '#/components/responses/Error404'
        '409':
          $ref: '#/components/responses/Error409'
        '411':
          $ref: '#/components/responses/Error411'
        '413':
          $ref: '#/components/responses/Error413'
        '415':
          $ref: '#/components/responses/Error415'
        '422':
          $ref: '#/components/responses/Error422'
        '429':
          $ref: '#/components/responses/Error429'
        '503':
          $ref: '#/components/responses/Error503'
  /api/v1/alerts/:
    get:
      operationId: listAlerts
      summary: List alerts
      description: Needs the role `viewer`.
      tags:
      - alerts
      parameters:
      - name: id
        in: query
        description: Only the record with this id.
        schema:
          type: string
          maxLength: 200
      - name: vehicle
        in: query
        description: Vehicle. A `number` from /vehicles/.
        schema:
          type: string
          maxLength: 40
      - name: code
        in: query
        description: Code.
        schema:
          type: string
          maxLength: 60
      - name: equipment
        in: query
        description: Equipment. A `code` from /equipment/.
        schema:
          type: string
          maxLength: 200
      - name: date
        in: query
        description: Only this day, in the depot's time zone.
        schema:
          type: string
          format: date
      - name: date_from
        in: query
        description: From this day.
        schema:
          type: string
          format: date
      - name: date_to
        in: query
        description: Up to and including this day.
        schema:
          type: string
          format: date
      - name: order
        in: query
        description: Oldest or newest first.
        schema:
          type: string
          enum:
          - date
          - -date
          default: date
      - name: changed_since
        in: query
        description: Only records added or edited after this revision.
        schema:
          type: integer
          minimum: 0
          maximum: 1000000000000000
      - name: page
        in: query
        description: The page, counted from 1.
        schema:
          type: integer
          minimum: 1
          maximum: 1000000000
          default: 1
      - name: page_size
        in: query
        description: Results on a page.
        schema:
          type: integer
          minimum: 1
          maximum: 10000
          default: 100
      responses:
        '200':
          description: Found
          content:
            application/json:
              schema:
                type: object
                properties:
                  count:
                    type: integer
                  next:
                    type: string
                    format: uri
                    nullable: true
                  previous:
                    type: string
                    format: uri
                    nullable: true
                  results:
                    type: array
                    items:
                      $ref: '#/components/schemas/Alert'
                required:
                - count
                - next
                - previous
                - results
        '400':
          $ref: '#/components/responses/Error400'
        '401':
          $ref: '#/components/responses/Error401'
        '404':
          $ref: '#/components/responses/Error404'
        '429':
          $ref: '#/components/responses/Error429'
        '503':
          $ref: '#/components/responses/Error503'
    post:
      operationId: writeAlerts
      summary: Add or update one record, or a list of up to 10,000
      description: Needs the role `dispatcher`.
      tags:
      - alerts
      parameters:
      - name: skip_bad
        in: query
        description: Store a batch's good items even if others are refused.
        schema:
          type: boolean
      - name: create_missing
        in: query
        description: Create what the items name, instead of refusing them. Needs the
          role planner.
        schema:
          type: string
          enum:
          - vehicles
          - equipment
          - vehicles,equipment
      - name: Idempotency-Key
        in: header
        description: A repeat with the same key gets the first answer, and changes
          nothing.
        schema:
          type: string
          maxLength: 255
      requestBody:
        required: true
        content:
          application/json:
            schema:
              oneOf:
              - $ref: '#/components/schemas/AlertInput'
              - type: array
                items:
                  $ref: '#/components/schemas/AlertInput'
                maxItems: 10000
            example:
              id: cr-1042
              vehicle: '4512'
              date: 2025-03-31T07:42
              code: '1208:3'
      responses:
        '200':
          description: Nothing was new
          content:
            application/json:
              schema:
                oneOf:
                - $ref: '#/components/schemas/Alert'
                - $ref: '#/components/schemas/BatchSummary'
        '201':
          description: At least one record was added
          content:
            application/json:
              schema:
                oneOf:
                - $ref: '#/components/schemas/Alert'
                - $ref: '#/components/schemas/BatchSummary'
        '400':
          $ref: '#/components/responses/Error400'
        '401':
          $ref: '#/components/responses/Error401'
        '403':
          $ref: '#/components/responses/Error403'
        '411':
          $ref: '#/components/responses/Error411'
        '413':
          $ref: '#/components/responses/Error413'
        '415':
          $ref: '#/components/responses/Error415'
        '422':
          $ref: '#/components/responses/Error422'
        '429':
          $ref: '#/components/responses/Error429'
        '503':
          $ref: '#/components/responses/Error503'
  /api/v1/alerts/{id}/:
    get:
      operationId: readAlerts
      summary: Read one record
      description: Needs the role `viewer`.
      tags:
      - alerts
      parameters:
      - name: id
        in: path
        required: true
        description: Its `id`.
        schema:
          type: string
      responses:
        '200':
          description: The record as stored
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Alert'
        '400':
          $ref: '#/components/responses/Error400'
        '401':
          $ref: '#/components/responses/Error401'
        '404':
          $ref: '#/components/responses/Error404'
        '429':
          $ref: '#/components/responses/Error429'
        '503':
          $ref: '#/components/responses/Error503'
    put:
      operationId: replaceAlerts
      summary: Replace every field
      description: Needs the role `dispatcher`.
      tags:
      - alerts
      parameters:
      - name: id
        in: path
        required: true
        description: Its `id`.
        schema:
          type: string
      - name: Idempotency-Key
        in: header
        description: A repeat with the same key gets the first answer, and changes
          nothing.
        schema:
          type: string
          maxLength: 255
      requestBody:
        required: true
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/AlertInput'
      responses:
        '200':
          description: The record as stored
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Alert'
        '400':
          $ref: '#/components/responses/Error400'
        '401':
          $ref: '#/components/responses/Error401'
        '403':
          $ref: '#/components/responses/Error403'
        '404':
          $ref: '#/components/responses/Error404'
        '411':
          $ref: '#/components/responses/Error411'
        '413':
          $ref: '#/components/responses/Error413'
        '415':
          $ref: '#/components/responses/Error415'
        '422':
          $ref: '#/components/responses/Error422'
        '429':
          $ref: '#/components/responses/Error429'
        '503':
          $ref: '#/components/responses/Error503'
    patch:
      operationId: editAlerts
      summary: Change the fields given
      description: Needs the role `dispatcher`.
      tags:
      - alerts
      parameters:
      - name: id
        in: path
        required: true
        description: Its `id`.
        schema:
          type: string
      - name: Idempotency-Key
        in: header
        description: A repeat with the same key gets the first answer, and changes
          nothing.
        schema:
          type: string
          maxLength: 255
      requestBody:
        required: true
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/AlertEdit'
      responses:
        '200':
          description: The record as stored
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Alert'
        '400':
          $ref: '#/components/responses/Error400'
        '401':
          $ref: '#/components/responses/Error401'
        '403':
          $ref: '#/components/responses/Error403'
        '404':
          $ref: '#/components/responses/Error404'
        '411':
          $ref: '#/components/responses/Error411'
        '413':
          $ref: '#/components/responses/Error413'
        '415':
          $ref: '#/components/responses/Error415'
        '422':
          $ref: '#/components/responses/Error422'
        '429':
          $ref: '#/components/responses/Error429'
        '503':
          $ref: '#/components/responses/Error503'
    delete:
      operationId: deleteAlerts
      summary: Delete one record
      description: Needs the role `dispatcher`.
      tags:
      - alerts
      parameters:
      - name: id
        in: path
        required: true
        description: Its `id`.
        schema:
          type: string
      - name: Idempotency-Key
        in: header
        description: A repeat with the same key gets the first answer, and changes
          nothing.
        schema:
          type: string
          maxLength: 255
      responses:
        '204':
          description: Deleted
        '400':
          $ref: '#/components/responses/Error400'
        '401':
          $ref: '#/components/responses/Error401'
        '403':
          $ref: '#/components/responses/Error403'
        '404':
          $ref: '#/components/responses/Error404'
        '409':
          $ref: '#/components/responses/Error409'
        '411':
          $ref: '#/components/responses/Error411'
        '413':
          $ref: '#/components/responses/Error413'
        '415':
          $ref: '#/components/responses/Error415'
        '422':
          $ref: '#/components/responses/Error422'
        '429':
          $ref: '#/components/responses/Error429'
        '503':
          $ref: '#/components/responses/Error503'
  /api/v1/alert_rules/:
    get:
      operationId: listAlertRules
      summary: List rules for alerts
      description: Needs the role `viewer`.
      tags:
      - alert_rules
      parameters:
      - name: id
        in: query
        description: Only the record with this id.
        schema:
          type: string
          maxLength: 200
      - name: code
        in: query
        description: Code.
        schema:
          type: string
          maxLength: 60
      - name: equipment
        in: query
        description: Equipment. A `code` from /equipment/.
        schema:
          type: string
          maxLength: 200
      - name: verdict
        in: query
        description: Verdict.
        schema:
          type: string
          enum:
          - foretells
          - check
          - noise
      - name: changed_since
        in: query
        description: Only records added or edited after this revision.
        schema:
          type: integer
          minimum: 0
          maximum: 1000000000000000
      - name: page
        in: query
        description: The page, counted from 1.
        schema:
          type: integer
          minimum: 1
          maximum: 1000000000
          default: 1
      - name: page_size
        in: query
        description: Results on a page.
        schema:
          type: integer
          minimum: 1
          maximum: 10000
          default: 100
      responses:
        '200':
          description: Found
          content:
            application/json:
              schema:
                type: object
                properties:
                  count:
                    type: integer
                  next:
                    type: string
                    format: uri
                    nullable: true
                  previous:
                    type: string
                    format: uri
                    nullable: true
                  results:
                    type: array
                    items:
                      $ref: '#/components/schemas/AlertRule'
                required:
                - count
                - next
                - previous
                - results
        '400':
          $ref: '#/components/responses/Error400'
        '401':
          $ref: '#/components/responses/Error401'
        '404':
          $ref: '#/components/responses/Error404'
        '429':
          $ref: '#/components/responses/Error429'
        '503':
          $ref: '#/components/responses/Error503'
    post:
      operationId: writeAlertRules
      summary: Add or update one record, or a list of up to 10,000
      description: Needs the role `planner`.
      tags:
      - alert_rules
      parameters:
      - name: skip_bad
        in: query
        description: Store a batch's good items even if others are refused.
        schema:
          type: boolean
      - name: create_missing
        in: query
        description: Create what the items name, instead of refusing them. Needs the
          role planner.
        schema:
          type: string
          enum:
          - vehicles
          - equipment
          - vehicles,equipment
      - name: Idempotency-Key
        in: header
        description: A repeat with the same key gets the first answer, and changes
          nothing.
        schema:
          type: string
          maxLength: 255
      requestBody:
        required: true
        content:
          application/json:
            schema:
              oneOf:
              - $ref: '#/components/schemas/AlertRuleInput'
              - type: array
                items:
                  $ref: '#/components/schemas/AlertRuleInput'
                maxItems: 10000
            example:
              code: '1208:3'
              equipment: TM
              verdict: check
      responses:
        '200':
          description: Nothing was new
          content:
            application/json:
              schema:
                oneOf:
                - $ref: '#/components/schemas/AlertRule'
                - $ref: '#/components/schemas/BatchSummary'
        '201':
          description: At least one record was added
          content:
            application/json:
              schema:
                oneOf:
                - $ref: '#/components/schemas/AlertRule'
                - $ref: '#/components/schemas/BatchSummary'
        '400':
          $ref: '#/components/responses/Error400'
        '401':
          $ref: '#/components/responses/Error401'
        '403':
          $ref: '#/components/responses/Error403'
        '411':
          $ref: '#/components/responses/Error411'
        '413':
          $ref: '#/components/responses/Error413'
        '415':
          $ref: '#/components/responses/Error415'
        '422':
          $ref: '#/components/responses/Error422'
        '429':
          $ref: '#/components/responses/Error429'
        '503':
          $ref: '#/components/responses/Error503'
  /api/v1/alert_rules/{id}/:
    get:
      operationId: readAlertRules
      summary: Read one record
      description: Needs the role `viewer`.
      tags:
      - alert_rules
      parameters:
      - name: id
        in: path
        required: true
        description: Its `id`.
        schema:
          type: string
      responses:
        '200':
          description: The record as stored
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/AlertRule'
        '400':
          $ref: '#/components/responses/Error400'
        '401':
          $ref: '#/components/responses/Error401'
        '404':
          $ref: '#/components/responses/Error404'
        '429':
          $ref: '#/components/responses/Error429'
        '503':
          $ref: '#/components/responses/Error503'
    put:
      operationId: replaceAlertRules
      summary: Replace every field
      description: Needs the role `planner`.
      tags:
      - alert_rules
      parameters:
      - name: id
        in: path
        required: true
        description: Its `id`.
        schema:
          type: string
      - name: Idempotency-Key
        in: header
        description: A repeat with the same key gets the first answer, and changes
          nothing.
        schema:
          type: string
          maxLength: 255
      requestBody:
        required: true
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/AlertRuleInput'
      responses:
        '200':
          description: The record as stored
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/AlertRule'
        '400':
          $ref: '#/components/responses/Error400'
        '401':
          $ref: '#/components/responses/Error401'
        '403':
          $ref: '#/components/responses/Error403'
        '404':
          $ref: '#/components/responses/Error404'
        '411':
          $ref: '#/components/responses/Error411'
        '413':
          $ref: '#/components/responses/Error413'
        '415':
          $ref: '#/components/responses/Error415'
        '422':
          $ref: '#/components/responses/Error422'
        '429':
          $ref: '#/components/responses/Error429'
        '503':
          $ref: '#/components/responses/Error503'
    patch:
      operationId: editAlertRules
      summary: Change the fields given
      description: Needs the role `planner`.
      tags:
      - alert_rules
      parameters:
      - name: id
        in: path
        required: true
        description: Its `id`.
        schema:
          type: string
      - name: Idempotency-Key
        in: header
        description: A repeat with the same key gets the first answer, and changes
          nothing.
        schema:
          type: string
          maxLength: 255
      requestBody:
        required: true
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/AlertRuleEdit'
      responses:
        '200':
          description: The record as stored
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/AlertRule'
        '400':
          $ref: '#/components/responses/Error400'
        '401':
          $ref: '#/components/responses/Error401'
        '403':
          $ref: '#/components/responses/Error403'
        '404':
          $ref: '#/components/responses/Error404'
        '411':
          $ref: '#/components/responses/Error411'
        '413':
          $ref: '#/components/responses/Error413'
        '415':
          $ref: '#/components/responses/Error415'
        '422':
          $ref: '#/components/responses/Error422'
        '429':
          $ref: '#/components/responses/Error429'
        '503':
          $ref: '#/components/responses/Error503'
    delete:
      operationId: deleteAlertRules
      summary: Delete one record
      description: Needs the role `planner`.
      tags:
      - alert_rules
      parameters:
      - name: id
        in: path
        required: true
        description: Its `id`.
        schema:
          type: string
      - name: Idempotency-Key
        in: header
        description: A repeat with the same key gets the first answer, and changes
          nothing.
        schema:
          type: string
          maxLength: 255
      responses:
        '204':
          description: Deleted
        '400':
          $ref: '#/components/responses/Error400'
        '401':
          $ref: '#/components/responses/Error401'
        '403':
          $ref: '#/components/responses/Error403'
        '404':
          $ref: '#/components/responses/Error404'
        '409':
          $ref: '#/components/responses/Error409'
        '411':
          $ref: '#/components/responses/Error411'
        '413':
          $ref: '#/components/responses/Error413'
        '415':
          $ref: '#/components/responses/Error415'
        '422':
          $ref: '#/components/responses/Error422'
        '429':
          $ref: '#/components/responses/Error429'
        '503':
          $ref: '#/components/responses/Error503'
  /api/v1/changes/:
    get:
      operationId: listChanges
      summary: Records added, edited or deleted since the last call
      description: Needs the role `viewer`.
      tags:
      - changes
      parameters:
      - name: since
        in: query
        description: The `cursor` of the last answer, or a revision.
        schema:
          type: string
          pattern: ^[0-9]{1,18}(-[0-9]{1,2}-[0-9]{1,18})?$
      - name: kind
        in: query
        description: Only this kind of record.
        schema:
          type: string
          enum:
          - models
          - vehicles
          - equipment
          - fitments
          - parameters
          - packages
          - shifts
          - crews
          - incidents
          - services
          - odometer
          - readings
          - holds
          - absences
          - alert_rules
          - visits
      - name: include
        in: query
        description: Work orders too.
        schema:
          type: string
          enum:
          - visits
      - name: page_size
        in: query
        description: Results on a page.
        schema:
          type: integer
          minimum: 1
          maximum: 10000
          default: 100
      responses:
        '200':
          description: Found
          content:
            application/json:
              schema:
                type: object
                properties:
                  cursor:
                    type: string
                  next:
                    type: string
                    nullable: true
                  results:
                    type: array
                    items:
                      $ref: '#/components/schemas/Change'
                required:
                - cursor
                - next
                - results
        '400':
          $ref: '#/components/responses/Error400'
        '401':
          $ref: '#/components/responses/Error401'
        '410':
          $ref: '#/components/responses/Error410'
        '429':
          $ref: '#/components/responses/Error429'
        '503':
          $ref: '#/components/responses/Error503'
  /api/v1/reports/:
    get:
      operationId: listReports
      summary: List the reports
      description: Needs the role `viewer`.
      tags:
      - reports
      parameters: []
      responses:
        '200':
          description: Found
          content:
            application/json:
              schema:
                type: object
                properties:
                  results:
                    type: array
                    items:
                      type: object
                      properties:
                        name:
                          type: string
                        title:
                          type: string
                        description:
                          type: string
                        url:
                          type: string
                      required:
                      - name
                      - title
                      - description
                      - url
                required:
                - results
        '400':
          $ref: '#/components/responses/Error400'
        '401':
          $ref: '#/components/responses/Error401'
        '429':
          $ref: '#/components/responses/Error429'
        '503':
          $ref: '#/components/responses/Error503'
  /api/v1/reports/alerts/:
    get:
      operationId: reportAlerts
      summary: Which of the vehicles' own codes foretell which failures, and how far
        ahead.
      description: Needs the role `viewer`.
      tags:
      - reports
      parameters:
      - name: equipment
        in: query
        description: Only the rows of this equipment code.
        schema:
          type: string
          maxLength: 200
      - name: run
        in: query
        description: Read this run instead of the newest. Links between pages carry
          it.
        schema:
          type: integer
          minimum: 0
          maximum: 1000000000000000
      - name: format
        in: query
        description: A file holds all the rows, unpaged.
        schema:
          type: string
          enum:
          - json
          - csv
          - xlsx
          default: json
      - name: page
        in: query
        description: The page, counted from 1.
        schema:
          type: integer
          minimum: 1
          maximum: 1000000000
          default: 1
      - name: page_size
        in: query
        description: Results on a page.
        schema:
          type: integer
          minimum: 1
          maximum: 10000
          default: 1000
      responses:
        '200':
          description: Found
          content:
            application/json:
              schema:
                type: object
                properties:
                  run:
                    type: integer
                    nullable: true
                    description: The run that these results come from. Null before
                      the first.
                  computed_at:
                    type: string
                    format: date-time
                    nullable: true
                  as_of:
                    type: string
                    format: date
                    nullable: true
                    description: The day of the analysis.
                  revision:
                    type: integer
                    nullable: true
                    description: The depot's revision that the run read.
                  behind:
                    type: boolean
                    description: Records have changed since, and a new run is on its
                      way.
                  provisional:
                    type: boolean
                    description: The fleet's fits have yet to see the latest records.
                      A new run follows.
                  warnings:
                    type: array
                    items:
                      type: string
                  count:
                    type: integer
                  next:
                    type: string
                    format: uri
                    nullable: true
                  previous:
                    type: string
                    format: uri
                    nullable: true
                  results:
                    type: array
                    items:
                      type: object
                      properties:
                        code:
                          description: Code
                          nullable: true
                        equipment:
                          description: Equipment
                          nullable: true
                        episodes:
                          description: Episodes
                          nullable: true
                        ratio:
                          description: Failure rate after it, times
                          nullable: true
                        ratio_lower:
                          description: Lower bound
                          nullable: true
                        ratio_upper:
                          description: Upper bound
                          nullable: true
                        lead_days:
                          description: Lead time, days
                          nullable: true
                        foretells:
                          description: Acted on
                          nullable: true
                        verdict:
                          description: The records say
                          nullable: true
                        ruled:
                          description: The planner says
                          nullable: true
                        window_days:
                          description: Window, days
                          nullable: true
                        chance:
                          description: Chance of a failure
                          nullable: true
                        failures:
                          description: Failures
                          nullable: true
                        failures_foretold:
                          description: Failures after the code
                          nullable: true
                        faults_found:
                          description: Faults found after the code
                          nullable: true
                      required:
                      - code
                      - equipment
                      - episodes
                      - ratio
                      - ratio_lower
                      - ratio_upper
                      - lead_days
                      - foretells
                      - verdict
                      - ruled
                      - window_days
                      - chance
                      - failures
                      - failures_foretold
                      - faults_found
                required:
                - run
                - computed_at
                - as_of
                - revision
                - behind
                - provisional
                - warnings
                - count
                - next
                - previous
                - results
            text/csv:
              schema:
                type: string
                format: binary
            application/vnd.openxmlformats-officedocument.spreadsheetml.sheet:
              schema:
                type: string
                format: binary
        '400':
          $ref: '#/components/responses/Error400'
        '401':
          $ref: '#/components/responses/Error401'
        '404':
          $ref: '#/components/responses/Error404'
        '409':
          $ref: '#/components/responses/Error409'
        '410':
          $ref: '#/components/responses/Error410'
        '429':
          $ref: '#/components/responses/Error429'
        '503':
          $ref: '#/components/responses/Error503'
  /api/v1/reports/before-after/:
    get:
      operationId: reportBeforeAfter
      summary: Failure rates before and after a date, and their ratio with bounds.
      description: Needs the role `viewer`.
      tags:
      - reports
      parameters:
      - name: equipment
        in: query
        description: Only the rows of this equipment code.
        schema:
          type: string
          maxLength: 200
      - name: date
        in: query
        description: Only this day, in the depot's time zone.
        schema:
          type: string
          format: date
      - name: date_from
        in: query
        description: From this day.
        schema:
          type: string
          format: date
      - name: date_to
        in: query
        description: Up to and including this day.
        schema:
          type: string
          format: date
      - name: run
        in: query
        description: Read this run instead of the newest. Links between pages carry
          it.
        schema:
          type: integer
          minimum: 0
          maximum: 1000000000000000
      - name: format
        in: query
        description: A file holds all the rows, unpaged.
        schema:
          type: string
          enum:
          - json
          - csv
          - xlsx
          default: json
      - name: page
        in: query
        description: The page, counted from 1.
        schema:
          type: integer
          minimum: 1
          maximum: 1000000000
          default: 1
      - name: page_size
        in: query
        description: Results on a page.
        schema:
          type: integer
          minimum: 1
          maximum: 10000
          default: 1000
      responses:
        '200':
          description: Found
          content:
            application/json:
              schema:
                type: object
                properties:
                  run:
                    type: integer
                    nullable: true
                    description: The run that these results come from. Null before
                      the first.
                  computed_at:
                    type: string
                    format: date-time
                    nullable: true
                  as_of:
                    type: string
                    format: date
                    nullable: true
                    description: The day of the analysis.
                  revision:
                    type: integer
                    nullable: true
                    description: The depot's revision that the run read.
                  behind:
                    type: boolean
                    description: Records have changed since, and a new run is on its
                      way.
                  provisional:
                    type: boolean
                    description: The fleet's fits have yet to see the latest records.
                      A new run follows.
                  warnings:
                    type: array
                    items:
                      type: string
                  count:
                    type: integer
                  next:
                    type: string
                    format: uri
                    nullable: true
                  previous:
                    type: string
                    format: uri
                    nullable: true
                  results:
                    type: array
                    items:
                      type: object
                      properties:
                        scenario:
                          description: Scenario
                          nullable: true
                        equipment:
                          description: Equipment
                          nullable: true
                        date:
                          description: Date
                          nullable: true
                        before:
                          description: Count before
                          nullable: true
                        exposure_years_before:
                          description: Exposure before, years
                          nullable: true
                        rate_before:
                          description: Yearly rate before
                          nullable: true
                        after:
                          description: Count after
                          nullable: true
                        exposure_years_after:
                          description: Exposure after, years
                          nullable: true
                        rate_after:
                          description: Yearly rate after
                          nullable: true
                        ratio:
                          description: Ratio
                          nullable: true
                        ratio_lower:
                          description: Lower bound
                          nullable: true
                        ratio_upper:
                          description: Upper bound
                          nullable: true
                        problem:
                          description: Why there is no answer
                          nullable: true
                      required:
                      - scenario
                      - equipment
                      - date
                      - before
                      - exposure_years_before
                      - rate_before
                      - after
                      - exposure_years_after
                      - rate_after
                      - ratio
                      - ratio_lower
                      - ratio_upper
                      - problem
                required:
                - run
                - computed_at
                - as_of
                - revision
                - behind
                - provisional
                - warnings
                - count
                - next
                - previous
                - results
            text/csv:
              schema:
                type: string
                format: binary
            application/vnd.openxmlformats-officedocument.spreadsheetml.sheet:
              schema:
                type: string
                format: binary
        '400':
          $ref: '#/components/responses/Error400'
        '401':
          $ref: '#/components/responses/Error401'
        '404':
          $ref: '#/components/responses/Error404'
        '409':
          $ref: '#/components/responses/Error409'
        '410':
          $ref: '#/components/responses/Error410'
        '429':
          $ref: '#/components/responses/Error429'
        '503':
          $ref: '#/components/responses/Error503'
  /api/v1/reports/causes/:
    get:
      operationId: reportCauses
      summary: The share of each stated cause in an equipment type's incidents.
      description: Needs the role `viewer`.
      tags:
      - reports
      parameters:
      - name: equipment
        in: query
        description: Only the rows of this equipment code.
        schema:
          type: string
          maxLength: 200
      - name: run
        in: query
        description: Read this run instead of the newest. Links between pages carry
          it.
        schema:
          type: integer
          minimum: 0
          maximum: 1000000000000000
      - name: format
        in: query
        description: A file holds all the rows, unpaged.
        schema:
          type: string
          enum:
          - json
          - csv
          - xlsx
          default: json
      - name: page
        in: query
        description: The page, counted from 1.
        schema:
          type: integer
          minimum: 1
          maximum: 1000000000
          default: 1
      - name: page_size
        in: query
        description: Results on a page.
        schema:
          type: integer
          minimum: 1
          maximum: 10000
          default: 1000
      responses:
        '200':
          description: Found
          content:
            application/json:
              schema:
                type: object
                properties:
                  run:
                    type: integer
                    nullable: true
                    description: The run that these results come from. Null before
                      the first.
                  computed_at:
                    type: string
                    format: date-time
                    nullable: true
                  as_of:
                    type: string
                    format: date
                    nullable: true
                    description: The day of the analysis.
                  revision:
                    type: integer
                    nullable: true
                    description: The depot's revision that the run read.
                  behind:
                    type: boolean
                    description: Records have changed since, and a new run is on its
                      way.
                  provisional:
                    type: boolean
                    description: The fleet's fits have yet to see the latest records.
                      A new run follows.
                  warnings:
                    type: array
                    items:
                      type: string
                  count:
                    type: integer
                  next:
                    type: string
                    format: uri
                    nullable: true
                  previous:
                    type: string
                    format: uri
                    nullable: true
                  results:
                    type: array
                    items:
                      type: object
                      properties:
                        equipment:
                          description: Equipment
                          nullable: true
                        cause:
                          description: Cause
                          nullable: true
                        incidents:
                          description: Incidents
                          nullable: true
                        share:
                          description: Share
                          nullable: true
                        share_lower:
                          description: Lower bound
                          nullable: true
                        share_upper:
                          description: Upper bound
                          nullable: true
                      required:
                      - equipment
                      - cause
                      - incidents
                      - share
                      - share_lower
                      - share_upper
                required:
                - run
                - computed_at
                - as_of
                - revision
                - behind
                - provisional
                - warnings
                - count
                - next
                - previous
                - results
            text/csv:
              schema:
                type: string
                format: binary
            application/vnd.openxmlformats-officedocument.spreadsheetml.sheet:
              schema:
                type: string
                format: binary
        '400':
          $ref: '#/components/responses/Error400'
        '401':
          $ref: '#/components/responses/Error401'
        '404':
          $ref: '#/components/responses/Error404'
        '409':
          $ref: '#/components/responses/Error409'
        '410':
          $ref: '#/components/responses/Error410'
        '429':
          $ref: '#/components/responses/Error429'
        '503':
          $ref: '#/components/responses/Error503'
  /api/v1/reports/downtime-ratio/:
    get:
      operationId: reportDowntimeRatio
      summary: A vehicle's whole-life cost at today's share of downtime, and at the
        best one.
      description: Needs the role `viewer`.
      tags:
      - reports
      parameters:
      - name: run
        in: query
        description: Read this run instead of the newest. Links between pages carry
          it.
        schema:
          type: integer
          minimum: 0
          maximum: 1000000000000000
      - name: format
        in: query
        description: A file holds all the rows, unpaged.
        schema:
          type: string
          enum:
          - json
          - csv
          - xlsx
          default: json
      - name: page
        in: query
        description: The page, counted from 1.
        schema:
          type: integer
          minimum: 1
          maximum: 1000000000
          default: 1
      - name: page_size
        in: query
        description: Results on a page.
        schema:
          type: integer
          minimum: 1
          maximum: 10000
          default: 1000
      responses:
        '200':
          description: Found
          content:
            application/json:
              schema:
                type: object
                properties:
                  run:
                    type: integer
                    nullable: true
                    description: The run that these results come from. Null before
                      the first.
                  computed_at:
                    type: string
                    format: date-time
                    nullable: true
                  as_of:
                    type: string
                    format: date
                    nullable: true
                    description: The day of the analysis.
                  revision:
                    type: integer
                    nullable: true
                    description: The depot's revision that the run read.
                  behind:
                    type: boolean
                    description: Records have changed since, and a new run is on its
                      way.
                  provisional:
                    type: boolean
                    description: The fleet's fits have yet to see the latest records.
                      A new run follows.
                  warnings:
                    type: array
                    items:
                      type: string
                  count:
                    type: integer
                  next:
                    type: string
                    format: uri
                    nullable: true
                  previous:
                    type: string
                    format: uri
                    nullable: true
                  results:
                    type: array
                    items:
                      type: object
                      properties:
                        scenario:
                          description: Scenario
                          nullable: true
                        level:
                          description: Level
                          nullable: true
                        downtime_ratio:
                          description: Downtime ratio
                          nullable: true
                        price:
                          description: Price
                          nullable: true
                        running_cost:
                          description: Upkeep and repair
                          nullable: true
                        total_cost:
                          description: Whole-life cost
                          nullable: true
                        reduced_hours:
                          description: Discounted hours
                          nullable: true
                        currency:
                          description: Currency
                          nullable: true
                        problem:
                          description: Why there is no answer
                          nullable: true
                      required:
                      - scenario
                      - level
                      - downtime_ratio
                      - price
                      - running_cost
                      - total_cost
                      - reduced_hours
                      - currency
                      - problem
                required:
                - run
                - computed_at
                - as_of
                - revision
                - behind
                - provisional
                - warnings
                - count
                - next
                - previous
                - results
            text/csv:
              schema:
                type: string
                format: binary
            application/vnd.openxmlformats-officedocument.spreadsheetml.sheet:
              schema:
                type: string
                format: binary
        '400':
          $ref: '#/components/responses/Error400'
        '401':
          $ref: '#/components/responses/Error401'
        '404':
          $ref: '#/components/responses/Error404'
        '409':
          $ref: '#/components/responses/Error409'
        '410':
          $ref: '#/components/responses/Error410'
        '429':
          $ref: '#/components/responses/Error429'
        '503':
          $ref: '#/components/responses/Error503'
  /api/v1/reports/due/:
    get:
      operationId: reportDue
      summary: When each service package is next due on each vehicle, and which of
        its limits comes first.
      description: Needs the role `viewer`.
      tags:
      - reports
      parameters:
      - name: vehicle
        in: query
        description: Only this vehicle's rows.
        schema:
          type: string
          maxLength: 200
      - name: run
        in: query
        description: Read this run instead of the newest. Links between pages carry
          it.
        schema:
          type: integer
          minimum: 0
          maximum: 1000000000000000
      - name: format
        in: query
        description: A file holds all the rows, unpaged.
        schema:
          type: string
          enum:
          - json
          - csv
          - xlsx
          default: json
      - name: page
        in: query
        description: The page, counted from 1.
        schema:
          type: integer
          minimum: 1
          maximum: 1000000000
          default: 1
      - name: page_size
        in: query
        description: Results on a page.
        schema:
          type: integer
          minimum: 1
          maximum: 10000
          default: 1000
      responses:
        '200':
          description: Found
          content:
            application/json:
              schema:
                type: object
                properties:
                  run:
                    type: integer
                    nullable: true
                    description: The run that these results come from. Null before
                      the first.
                  computed_at:
                    type: string
                    format: date-time
                    nullable: true
                  as_of:
                    type: string
                    format: date
                    nullable: true
                    description: The day of the analysis.
                  revision:
                    type: integer
                    nullable: true
                    description: The depot's revision that the run read.
                  behind:
                    type: boolean
                    description: Records have changed since, and a new run is on its
                      way.
                  provisional:
                    type: boolean
                    description: The fleet's fits have yet to see the latest records.
                      A new run follows.
                  warnings:
                    type: array
                    items:
                      type: string
                  count:
                    type: integer
                  next:
                    type: string
                    format: uri
                    nullable: true
                  previous:
                    type: string
                    format: uri
                    nullable: true
                  results:
                    type: array
                    items:
                      type: object
                      properties:
                        vehicle:
                          description: Vehicle
                          nullable: true
                        package:
                          description: Package
                          nullable: true
                        last_done:
                          description: Last done
                          nullable: true
                        due_on:
                          description: Due on
                          nullable: true
                        due_km:
                          description: Due at, km
                          nullable: true
                        due_by:
                          description: First limit
                          nullable: true
                        overdue:
                          description: Overdue
                          nullable: true
                        days_left:
                          description: Days left
                          nullable: true
                        km_left:
                          description: Left, km
                          nullable: true
                        hours_left:
                          description: Left, running hours
                          nullable: true
                        assumed:
                          description: Date assumed
                          nullable: true
                        replaced:
                          description: Replaced by the plan
                          nullable: true
                      required:
                      - vehicle
                      - package
                      - last_done
                      - due_on
                      - due_km
                      - due_by
                      - overdue
                      - days_left
                      - km_left
                      - hours_left
                      - assumed
                      - replaced
                required:
                - run
                - computed_at
                - as_of
                - revision
                - behind
                - provisional
                - warnings
                - count
                - next
                - previous
                - results
            text/csv:
              schema:
                type: string
                format: binary
            application/vnd.openxmlformats-officedocument.spreadsheetml.sheet:
              schema:
                type: string
                format: binary
        '400':
          $ref: '#/components/responses/Error400'
        '401':
          $ref: '#/components/responses/Error401'
        '404':
          $ref: '#/components/responses/Error404'
        '409':
          $ref: '#/components/responses/Error409'
        '410':
          $ref: '#/components/responses/Error410'
        '429':
          $ref: '#/components/responses/Error429'
        '503':
          $ref: '#/components/responses/Error503'
  /api/v1/reports/forecast/:
    get:
      operationId: reportForecast
      summary: The interval and due date of each vehicle's equipment, and the failures
        to expect within the days planned.
      description: Needs the role `viewer`.
      tags:
      - reports
      parameters:
      - name: vehicle
        in: query
        description: Only this vehicle's rows.
        schema:
          type: string
          maxLength: 200
      - name: equipment
        in: query
        description: Only the rows of this equipment code.
        schema:
          type: string
          maxLength: 200
      - name: run
        in: query
        description: Read this run instead of the newest. Links between pages carry
          it.
        schema:
          type: integer
          minimum: 0
          maximum: 1000000000000000
      - name: format
        in: query
        description: A file holds all the rows, unpaged.
        schema:
          type: string
          enum:
          - json
          - csv
          - xlsx
          default: json
      - name: page
        in: query
        description: The page, counted from 1.
        schema:
          type: integer
          minimum: 1
          maximum: 1000000000
          default: 1
      - name: page_size
        in: query
        description: Results on a page.
        schema:
          type: integer
          minimum: 1
          maximum: 10000
          default: 1000
      responses:
        '200':
          description: Found
          content:
            application/json:
              schema:
                type: object
                properties:
                  run:
                    type: integer
                    nullable: true
                    description: The run that these results come from. Null before
                      the first.
                  computed_at:
                    type: string
                    format: date-time
                    nullable: true
                  as_of:
                    type: string
                    format: date
                    nullable: true
                    description: The day of the analysis.
                  revision:
                    type: integer
                    nullable: true
                    description: The depot's revision that the run read.
                  behind:
                    type: boolean
                    description: Records have changed since, and a new run is on its
                      way.
                  provisional:
                    type: boolean
                    description: The fleet's fits have yet to see the latest records.
                      A new run follows.
                  warnings:
                    type: array
                    items:
                      type: string
                  count:
                    type: integer
                  next:
                    type: string
                    format: uri
                    nullable: true
                  previous:
                    type: string
                    format: uri
                    nullable: true
                  results:
                    type: array
                    items:
                      type: object
                      properties:
                        vehicle:
                          description: Vehicle
                          nullable: true
                        equipment:
                          description: Equipment
                          nullable: true
                        position:
                          description: Position
                          nullable: true
                        expected_failures:
                          description: Expected failures
                          nullable: true
                        p_no_failure:
                          description: Chance of no failure
                          nullable: true
                        interval_days:
                          description: Interval, days
                          nullable: true
                        due_on:
                          description: Due on
                          nullable: true
                        due_km:
                          description: Due at, km
                          nullable: true
                        remaining_days:
                          description: Days to a diagnostic limit
                          nullable: true
                        limited_by:
                          description: Set by
                          nullable: true
                        assumed:
                          description: Date is assumed
                          nullable: true
                        factor:
                          description: Rate against the fleet's
                          nullable: true
                      required:
                      - vehicle
                      - equipment
                      - position
                      - expected_failures
                      - p_no_failure
                      - interval_days
                      - due_on
                      - due_km
                      - remaining_days
                      - limited_by
                      - assumed
                      - factor
                required:
                - run
                - computed_at
                - as_of
                - revision
                - behind
                - provisional
                - warnings
                - count
                - next
                - previous
                - results
            text/csv:
              schema:
                type: string
                format: binary
            application/vnd.openxmlformats-officedocument.spreadsheetml.sheet:
              schema:
                type: string
                format: binary
        '400':
          $ref: '#/components/responses/Error400'
        '401':
          $ref: '#/components/responses/Error401'
        '404':
          $ref: '#/components/responses/Error404'
        '409':
          $ref: '#/components/responses/Error409'
        '410':
          $ref: '#/components/responses/Error410'
        '429':
          $ref: '#/components/responses/Error429'
        '503':
          $ref: '#/components/responses/Error503'
  /api/v1/reports/improvement/:
    get:
      operationId: reportImprovement
      summary: The yearly effect of fewer failures, longer life and quicker repair,
        and its payback.
      description: Needs the role `viewer`.
      tags:
      - reports
      parameters:
      - name: equipment
        in: query
        description: Only the rows of this equipment code.
        schema:
          type: string
          maxLength: 200
      - name: run
        in: query
        description: Read this run instead of the newest. Links between pages carry
          it.
        schema:
          type: integer
          minimum: 0
          maximum: 1000000000000000
      - name: format
        in: query
        description: A file holds all the rows, unpaged.
        schema:
          type: string
          enum:
          - json
          - csv
          - xlsx
          default: json
      - name: page
        in: query
        description: The page, counted from 1.
        schema:
          type: integer
          minimum: 1
          maximum: 1000000000
          default: 1
      - name: page_size
        in: query
        description: Results on a page.
        schema:
          type: integer
          minimum: 1
          maximum: 10000
          default: 1000
      responses:
        '200':
          description: Found
          content:
            application/json:
              schema:
                type: object
                properties:
                  run:
                    type: integer
                    nullable: true
                    description: The run that these results come from. Null before
                      the first.
                  computed_at:
                    type: string
                    format: date-time
                    nullable: true
                  as_of:
                    type: string
                    format: date
                    nullable: true
                    description: The day of the analysis.
                  revision:
                    type: integer
                    nullable: true
                    description: The depot's revision that the run read.
                  behind:
                    type: boolean
                    description: Records have changed since, and a new run is on its
                      way.
                  provisional:
                    type: boolean
                    description: The fleet's fits have yet to see the latest records.
                      A new run follows.
                  warnings:
                    type: array
                    items:
                      type: string
                  count:
                    type: integer
                  next:
                    type: string
                    format: uri
                    nullable: true
                  previous:
                    type: string
                    format: uri
                    nullable: true
                  results:
                    type: array
                    items:
                      type: object
                      properties:
                        scenario:
                          description: Scenario
                          nullable: true
                        equipment:
                          description: Equipment
                          nullable: true
                        units:
                          description: Units
                          nullable: true
                        investment:
                          description: Investment
                          nullable: true
                        fewer_failures_per_year:
                          description: From fewer failures
                          nullable: true
                        longer_life_per_year:
                          description: From longer life
                          nullable: true
                        quicker_repair_per_year:
                          description: From less time in repair
                          nullable: true
                        saving_per_year:
                          description: Saving a year
                          nullable: true
                        effect_per_year:
                          description: Yearly effect
                          nullable: true
                        payback_years:
                          description: Payback, years
                          nullable: true
                        currency:
                          description: Currency
                          nullable: true
                        problem:
                          description: Why there is no answer
                          nullable: true
                      required:
                      - scenario
                      - equipment
                      - units
                      - investment
                      - fewer_failures_per_year
                      - longer_life_per_year
                      - quicker_repair_per_year
                      - saving_per_year
                      - effect_per_year
                      - payback_years
                      - currency
                      - problem
                required:
                - run
                - computed_at
                - as_of
                - revision
                - behind
                - provisional
                - warnings
                - count
                - next
                - previous
                - results
            text/csv:
              schema:
                type: string
                format: binary
            application/vnd.openxmlformats-officedocument.spreadsheetml.sheet:
              schema:
                type: string
                format: binary
        '400':
          $ref: '#/components/responses/Error400'
        '401':
          $ref: '#/components/responses/Error401'
        '404':
          $ref: '#/components/responses/Error404'
        '409':
          $ref: '#/components/responses/Error409'
        '410':
          $ref: '#/components/responses/Error410'
        '429':
          $ref: '#/components/responses/Error429'
        '503':
          $ref: '#/components/responses/Error503'
  /api/v1/reports/intervals/:
    get:
      operationId: reportIntervals
      summary: Each equipment type's inspection interval, what set it, and the failures
        to expect.
      description: Needs the role `viewer`.
      tags:
      - reports
      parameters:
      - name: equipment
        in: query
        description: Only the rows of this equipment code.
        schema:
          type: string
          maxLength: 200
      - name: run
        in: query
        description: Read this run instead of the newest. Links between pages carry
          it.
        schema:
          type: integer
          minimum: 0
          maximum: 1000000000000000
      - name: format
        in: query
        description: A file holds all the rows, unpaged.
        schema:
          type: string
          enum:
          - json
          - csv
          - xlsx
          default: json
      - name: page
        in: query
        description: The page, counted from 1.
        schema:
          type: integer
          minimum: 1
          maximum: 1000000000
          default: 1
      - name: page_size
        in: query
        description: Results on a page.
        schema:
          type: integer
          minimum: 1
          maximum: 10000
          default: 1000
      responses:
        '200':
          description: Found
          content:
            application/json:
              schema:
                type: object
                properties:
                  run:
                    type: integer
                    nullable: true
                    description: The run that these results come from. Null before
                      the first.
                  computed_at:
                    type: string
                    format: date-time
                    nullable: true
                  as_of:
                    type: string
                    format: date
                    nullable: true
                    description: The day of the analysis.
                  revision:
                    type: integer
                    nullable: true
                    description: The depot's revision that the run read.
                  behind:
                    type: boolean
                    description: Records have changed since, and a new run is on its
                      way.
                  provisional:
                    type: boolean
                    description: The fleet's fits have yet to see the latest records.
                      A new run follows.
                  warnings:
                    type: array
                    items:
                      type: string
                  count:
                    type: integer
                  next:
                    type: string
                    format: uri
                    nullable: true
                  previous:
                    type: string
                    format: uri
                    nullable: true
                  results:
                    type: array
                    items:
                      type: object
                      properties:
                        equipment:
                          description: Equipment
                          nullable: true
                        group:
                          description: Group
                          nullable: true
                        suggested_group:
                          description: Suggested group
                          nullable: true
                        required_p:
                          description: Required P
                          nullable: true
                        td_opt_days:
                          description: Optimal interval, days
                          nullable: true
                        td_norm_days:
                          description: Norm, days
                          nullable: true
                        td_floor_days:
                          description: Floor, days
                          nullable: true
                        interval_days:
                          description: Interval in force, days
                          nullable: true
                        limited_by:
                          description: Set by
                          nullable: true
                        failures_per_year:
                          description: Failures a node-year
                          nullable: true
                        regulation_failures_per_year:
                          description: Under the regulation
                          nullable: true
                        regulation_days:
                          description: Regulation, days
                          nullable: true
                        provisional:
                          description: Group is provisional
                          nullable: true
                        norm_held:
                          description: Norm is held
                          nullable: true
                        replacement_age_km:
                          description: Replace at, km
                          nullable: true
                        replacement_age_days:
                          description: Replace at, days
                          nullable: true
                        evidence:
                          description: Does inspection help?
                          nullable: true
                        preventable_share:
                          description: Preventable share
                          nullable: true
                        preventable_lower:
                          description: Preventable share, lower bound
                          nullable: true
                        preventable_upper:
                          description: Preventable share, upper bound
                          nullable: true
                        prevented_per_hour:
                          description: Failures prevented for each hour
                          nullable: true
                      required:
                      - equipment
                      - group
                      - suggested_group
                      - required_p
                      - td_opt_days
                      - td_norm_days
                      - td_floor_days
                      - interval_days
                      - limited_by
                      - failures_per_year
                      - regulation_failures_per_year
                      - regulation_days
                      - provisional
                      - norm_held
                      - replacement_age_km
                      - replacement_age_days
                      - evidence
                      - preventable_share
                      - preventable_lower
                      - preventable_upper
                      - prevented_per_hour
                required:
                - run
                - computed_at
                - as_of
                - revision
                - behind
                - provisional
                - warnings
                - count
                - next
                - previous
                - results
            text/csv:
              schema:
                type: string
                format: binary
            application/vnd.openxmlformats-officedocument.spreadsheetml.sheet:
              schema:
                type: string
                format: binary
        '400':
          $ref: '#/components/responses/Error400'
        '401':
          $ref: '#/components/responses/Error401'
        '404':
          $ref: '#/components/responses/Error404'
        '409':
          $ref: '#/components/responses/Error409'
        '410':
          $ref: '#/components/responses/Error410'
        '429':
          $ref: '#/components/responses/Error429'
        '503':
          $ref: '#/components/responses/Error503'
  /api/v1/reports/lives/:
    get:
      operationId: reportLives
      summary: How each equipment type ages, and how much a repair restores.
      description: Needs the role `viewer`.
      tags:
      - reports
      parameters:
      - name: equipment
        in: query
        description: Only the rows of this equipment code.
        schema:
          type: string
          maxLength: 200
      - name: run
        in: query
        description: Read this run instead of the newest. Links between pages carry
          it.
        schema:
          type: integer
          minimum: 0
          maximum: 1000000000000000
      - name: format
        in: query
        description: A file holds all the rows, unpaged.
        schema:
          type: string
          enum:
          - json
          - csv
          - xlsx
          default: json
      - name: page
        in: query
        description: The page, counted from 1.
        schema:
          type: integer
          minimum: 1
          maximum: 1000000000
          default: 1
      - name: page_size
        in: query
        description: Results on a page.
        schema:
          type: integer
          minimum: 1
          maximum: 10000
          default: 1000
      responses:
        '200':
          description: Found
          content:
            application/json:
              schema:
                type: object
                properties:
                  run:
                    type: integer
                    nullable: true
                    description: The run that these results come from. Null before
                      the first.
                  computed_at:
                    type: string
                    format: date-time
                    nullable: true
                  as_of:
                    type: string
                    format: date
                    nullable: true
                    description: The day of the analysis.
                  revision:
                    type: integer
                    nullable: true
                    description: The depot's revision that the run read.
                  behind:
                    type: boolean
                    description: Records have changed since, and a new run is on its
                      way.
                  provisional:
                    type: boolean
                    description: The fleet's fits have yet to see the latest records.
                      A new run follows.
                  warnings:
                    type: array
                    items:
                      type: string
                  count:
                    type: integer
                  next:
                    type: string
                    format: uri
                    nullable: true
                  previous:
                    type: string
                    format: uri
                    nullable: true
                  results:
                    type: array
                    items:
                      type: object
                      properties:
                        equipment:
                          description: Equipment
                          nullable: true
                        law:
                          description: Law
                          nullable: true
                        parameters:
                          description: Parameters
                          nullable: true
                        unit:
                          description: Unit
                          nullable: true
                        ended:
                          description: Lives ended
                          nullable: true
                        censored:
                          description: Lives censored
                          nullable: true
                        restoration_factor:
                          description: Restoration factor
                          nullable: true
                        restoration_lower:
                          description: Lower bound
                          nullable: true
                        restoration_upper:
                          description: Upper bound
                          nullable: true
                        weibull_shape:
                          description: Weibull shape
                          nullable: true
                        weibull_scale:
                          description: Weibull scale
                          nullable: true
                        assembly_law:
                          description: Law with all its parts
                          nullable: true
                        assembly_parameters:
                          description: Parameters with all its parts
                          nullable: true
                      required:
                      - equipment
                      - law
                      - parameters
                      - unit
                      - ended
                      - censored
                      - restoration_factor
                      - restoration_lower
                      - restoration_upper
                      - weibull_shape
                      - weibull_scale
                      - assembly_law
                      - assembly_parameters
                required:
                - run
                - computed_at
                - as_of
                - revision
                - behind
                - provisional
                - warnings
                - count
                - next
                - previous
                - results
            text/csv:
              schema:
                type: string
                format: binary
            application/vnd.openxmlformats-officedocument.spreadsheetml.sheet:
              schema:
                type: string
                format: binary
        '400':
          $ref: '#/components/responses/Error400'
        '401':
          $ref: '#/components/responses/Error401'
        '404':
          $ref: '#/components/responses/Error404'
        '409':
          $ref: '#/components/responses/Error409'
        '410':
          $ref: '#/components/responses/Error410'
        '429':
          $ref: '#/components/responses/Error429'
        '503':
          $ref: '#/components/responses/Error503'
  /api/v1/reports/measures/:
    get:
      operationId: reportMeasures
      summary: What a standby, a buffer, renewal or a restart delay does to a block's
        downtime.
      description: Needs the role `viewer`.
      tags:
      - reports
      parameters:
      - name: run
        in: query
        description: Read this run instead of the newest. Links between pages carry
          it.
        schema:
          type: integer
          minimum: 0
          maximum: 1000000000000000
      - name: format
        in: query
        description: A file holds all the rows, unpaged.
        schema:
          type: string
          enum:
          - json
          - csv
          - xlsx
          default: json
      - name: page
        in: query
        description: The page, counted from 1.
        schema:
          type: integer
          minimum: 1
          maximum: 1000000000
          default: 1
      - name: page_size
        in: query
        description: Results on a page.
        schema:
          type: integer
          minimum: 1
          maximum: 10000
          default: 1000
      responses:
        '200':
          description: Found
          content:
            application/json:
              schema:
                type: object
                properties:
                  run:
                    type: integer
                    nullable: true
                    description: The run that these results come from. Null before
                      the first.
                  computed_at:
                    type: string
                    format: date-time
                    nullable: true
                  as_of:
                    type: string
                    format: date
                    nullable: true
                    description: The day of the analysis.
                  revision:
                    type: integer
                    nullable: true
                    description: The depot's revision that the run read.
                  behind:
                    type: boolean
                    description: Records have changed since, and a new run is on its
                      way.
                  provisional:
                    type: boolean
                    description: The fleet's fits have yet to see the latest records.
                      A new run follows.
                  warnings:
                    type: array
                    items:
                      type: string
                  count:
                    type: integer
                  next:
                    type: string
                    format: uri
                    nullable: true
                  previous:
                    type: string
                    format: uri
                    nullable: true
                  results:
                    type: array
                    items:
                      type: object
                      properties:
                        scenario:
                          description: Scenario
                          nullable: true
                        measure:
                          description: Measure
                          nullable: true
                        hours:
                          description: Its time, hours
                          nullable: true
                        published_coefficient:
                          description: Coefficient, as published
                          nullable: true
                        exact_factor:
                          description: Exact factor
                          nullable: true
                        availability:
                          description: Availability
                          nullable: true
                        stops_per_year:
                          description: Stops a year
                          nullable: true
                        mean_stop_hours:
                          description: Mean stop, hours
                          nullable: true
                        downtime_hours_per_year:
                          description: Hours down a year
                          nullable: true
                        problem:
                          description: Why there is no answer
                          nullable: true
                      required:
                      - scenario
                      - measure
                      - hours
                      - published_coefficient
                      - exact_factor
                      - availability
                      - stops_per_year
                      - mean_stop_hours
                      - downtime_hours_per_year
                      - problem
                required:
                - run
                - computed_at
                - as_of
                - revision
                - behind
                - provisional
                - warnings
                - count
                - next
                - previous
                - results
            text/csv:
              schema:
                type: string
                format: binary
            application/vnd.openxmlformats-officedocument.spreadsheetml.sheet:
              schema:
                type: string
                format: binary
        '400':
          $ref: '#/components/responses/Error400'
        '401':
          $ref: '#/components/responses/Error401'
        '404':
          $ref: '#/components/responses/Error404'
        '409':
          $ref: '#/components/responses/Error409'
        '410':
          $ref: '#/components/responses/Error410'
        '429':
          $ref: '#/components/responses/Error429'
        '503':
          $ref: '#/components/responses/Error503'
  /api/v1/reports/mileage/:
    get:
      operationId: reportMileage
      summary: Each vehicle's lifetime distance at its last sound reading, and its
        recent daily run.
      description: Needs the role `viewer`.
      tags:
      - reports
      parameters:
      - name: vehicle
        in: query
        description: Only this vehicle's rows.
        schema:
          type: string
          maxLength: 200
      - name: run
        in: query
        description: Read this run instead of the newest. Links between pages carry
          it.
        schema:
          type: integer
          minimum: 0
          maximum: 1000000000000000
      - name: format
        in: query
        description: A file holds all the rows, unpaged.
        schema:
          type: string
          enum:
          - json
          - csv
          - xlsx
          default: json
      - name: page
        in: query
        description: The page, counted from 1.
        schema:
          type: integer
          minimum: 1
          maximum: 1000000000
          default: 1
      - name: page_size
        in: query
        description: Results on a page.
        schema:
          type: integer
          minimum: 1
          maximum: 10000
          default: 1000
      responses:
        '200':
          description: Found
          content:
            application/json:
              schema:
                type: object
                properties:
                  run:
                    type: integer
                    nullable: true
                    description: The run that these results come from. Null before
                      the first.
                  computed_at:
                    type: string
                    format: date-time
                    nullable: true
                  as_of:
                    type: string
                    format: date
                    nullable: true
                    description: The day of the analysis.
                  revision:
                    type: integer
                    nullable: true
                    description: The depot's revision that the run read.
                  behind:
                    type: boolean
                    description: Records have changed since, and a new run is on its
                      way.
                  provisional:
                    type: boolean
                    description: The fleet's fits have yet to see the latest records.
                      A new run follows.
                  warnings:
                    type: array
                    items:
                      type: string
                  count:
                    type: integer
                  next:
                    type: string
                    format: uri
                    nullable: true
                  previous:
                    type: string
                    format: uri
                    nullable: true
                  results:
                    type: array
                    items:
                      type: object
                      properties:
                        vehicle:
                          description: Vehicle
                          nullable: true
                        km:
                          description: Lifetime, km
                          nullable: true
                        km_per_day:
                          description: Km a day
                          nullable: true
                        suspect_readings:
                          description: Suspect readings
                          nullable: true
                      required:
                      - vehicle
                      - km
                      - km_per_day
                      - suspect_readings
                required:
                - run
                - computed_at
                - as_of
                - revision
                - behind
                - provisional
                - warnings
                - count
                - next
                - previous
                - results
            text/csv:
              schema:
                type: string
                format: binary
            application/vnd.openxmlformats-officedocument.spreadsheetml.sheet:
              schema:
                type: string
                format: binary
        '400':
          $ref: '#/components/responses/Error400'
        '401':
          $ref: '#/components/responses/Error401'
        '404':
          $ref: '#/components/responses/Error404'
        '409':
          $ref: '#/components/responses/Error409'
        '410':
          $ref: '#/components/responses/Error410'
        '429':
          $ref: '#/components/responses/Error429'
        '503':
          $ref: '#/components/responses/Error503'
  /api/v1/reports/models/:
    get:
      operationId: reportModels
      summary: Each equipment type's rate on each model of vehicle.
      description: Needs the role `viewer`.
      tags:
      - reports
      parameters:
      - name: equipment
        in: query
        description: Only the rows of this equipment code.
        schema:
          type: string
          maxLength: 200
      - name: run
        in: query
        description: Read this run instead of the newest. Links between pages carry
          it.
        schema:
          type: integer
          minimum: 0
          maximum: 1000000000000000
      - name: format
        in: query
        description: A file holds all the rows, unpaged.
        schema:
          type: string
          enum:
          - json
          - csv
          - xlsx
          default: json
      - name: page
        in: query
        description: The page, counted from 1.
        schema:
          type: integer
          minimum: 1
          maximum: 1000000000
          default: 1
      - name: page_size
        in: query
        description: Results on a page.
        schema:
          type: integer
          minimum: 1
          maximum: 10000
          default: 1000
      responses:
        '200':
          description: Found
          content:
            application/json:
              schema:
                type: object
                properties:
                  run:
                    type: integer
                    nullable: true
                    description: The run that these results come from. Null before
                      the first.
                  computed_at:
                    type: string
                    format: date-time
                    nullable: true
                  as_of:
                    type: string
                    format: date
                    nullable: true
                    description: The day of the analysis.
                  revision:
                    type: integer
                    nullable: true
                    description: The depot's revision that the run read.
                  behind:
                    type: boolean
                    description: Records have changed since, and a new run is on its
                      way.
                  provisional:
                    type: boolean
                    description: The fleet's fits have yet to see the latest records.
                      A new run follows.
                  warnings:
                    type: array
                    items:
                      type: string
                  count:
                    type: integer
                  next:
                    type: string
                    format: uri
                    nullable: true
                  previous:
                    type: string
                    format: uri
                    nullable: true
                  results:
                    type: array
                    items:
                      type: object
                      properties:
                        equipment:
                          description: Equipment
                          nullable: true
                        model:
                          description: Model
                          nullable: true
                        faults:
                          description: Faults
                          nullable: true
                        failures:
                          description: Failures
                          nullable: true
                        exposure_years:
                          description: Exposure, node-years
                          nullable: true
                        rate_per_year:
                          description: Incidents a year
                          nullable: true
                        rate_lower:
                          description: Lower bound
                          nullable: true
                        rate_upper:
                          description: Upper bound
                          nullable: true
                        failure_rate_per_year:
                          description: Failures a year
                          nullable: true
                        td_opt_days:
                          description: td, days
                          nullable: true
                        td_opt_lower:
                          description: td, lower bound
                          nullable: true
                        td_opt_upper:
                          description: td, upper bound
                          nullable: true
                      required:
                      - equipment
                      - model
                      - faults
                      - failures
                      - exposure_years
                      - rate_per_year
                      - rate_lower
                      - rate_upper
                      - failure_rate_per_year
                      - td_opt_days
                      - td_opt_lower
                      - td_opt_upper
                required:
                - run
                - computed_at
                - as_of
                - revision
                - behind
                - provisional
                - warnings
                - count
                - next
                - previous
                - results
            text/csv:
              schema:
                type: string
                format: binary
            application/vnd.openxmlformats-officedocument.spreadsheetml.sheet:
              schema:
                type: string
                format: binary
        '400':
          $ref: '#/components/responses/Error400'
        '401':
          $ref: '#/components/responses/Error401'
        '404':
          $ref: '#/components/responses/Error404'
        '409':
          $ref: '#/components/responses/Error409'
        '410':
          $ref: '#/components/responses/Error410'
        '429':
          $ref: '#/components/responses/Error429'
        '503':
          $ref: '#/components/responses/Error503'
  /api/v1/reports/monthly/:
    get:
      operationId: reportMonthly
      summary: Distance between failures, packages on time, hours, vehicle-days lost
        and backlog, for each month.
      description: Needs the role `viewer`.
      tags:
      - reports
      parameters:
      - name: run
        in: query
        description: Read this run instead of the newest. Links between pages carry
          it.
        schema:
          type: integer
          minimum: 0
          maximum: 1000000000000000
      - name: format
        in: query
        description: A file holds all the rows, unpaged.
        schema:
          type: string
          enum:
          - json
          - csv
          - xlsx
          default: json
      - name: page
        in: query
        description: The page, counted from 1.
        schema:
          type: integer
          minimum: 1
          maximum: 1000000000
          default: 1
      - name: page_size
        in: query
        description: Results on a page.
        schema:
          type: integer
          minimum: 1
          maximum: 10000
          default: 1000
      responses:
        '200':
          description: Found
          content:
            application/json:
              schema:
                type: object
                properties:
                  run:
                    type: integer
                    nullable: true
                    description: The run that these results come from. Null before
                      the first.
                  computed_at:
                    type: string
                    format: date-time
                    nullable: true
                  as_of:
                    type: string
                    format: date
                    nullable: true
                    description: The day of the analysis.
                  revision:
                    type: integer
                    nullable: true
                    description: The depot's revision that the run read.
                  behind:
                    type: boolean
                    description: Records have changed since, and a new run is on its
                      way.
                  provisional:
                    type: boolean
                    description: The fleet's fits have yet to see the latest records.
                      A new run follows.
                  warnings:
                    type: array
                    items:
                      type: string
                  count:
                    type: integer
                  next:
                    type: string
                    format: uri
                    nullable: true
                  previous:
                    type: string
                    format: uri
                    nullable: true
                  results:
                    type: array
                    items:
                      type: object
                      properties:
                        month:
                          description: Month
                          nullable: true
                        km:
                          description: Distance, km
                          nullable: true
                        failures:
                          description: Failures
                          nullable: true
                        km_between_failures:
                          description: Between failures, km
                          nullable: true
                        repeat_failures:
                          description: Repeat failures
                          nullable: true
                        packages_done:
                          description: Packages done
                          nullable: true
                        on_time_share:
                          description: Share on time
                          nullable: true
                        labour_hours:
                          description: Labour hours
                          nullable: true
                        vehicle_days_lost:
                          description: Vehicle-days lost
                          nullable: true
                        days_short:
                          description: Days short of the peak
                          nullable: true
                        km_between_failures_lower:
                          description: 'Between failures, km: lower bound'
                          nullable: true
                        km_between_failures_upper:
                          description: 'Between failures, km: upper bound'
                          nullable: true
                        vehicle_days:
                          description: Vehicle-days in service
                          nullable: true
                        days_between_failures:
                          description: Between failures, vehicle-days
                          nullable: true
                        change:
                          description: Against the year before
                          nullable: true
                        failures_after_fault:
                          description: Failures after a fault
                          nullable: true
                        planned_hours:
                          description: Planned work, hours
                          nullable: true
                        corrective_hours:
                          description: Repairs, hours
                          nullable: true
                        overdue_packages:
                          description: Packages overdue
                          nullable: true
                        open_defects:
                          description: Open defects
                          nullable: true
                        whole:
                          description: Whole month
                          nullable: true
                      required:
                      - month
                      - km
                      - failures
                      - km_between_failures
                      - repeat_failures
                      - packages_done
                      - on_time_share
                      - labour_hours
                      - vehicle_days_lost
                      - days_short
                      - km_between_failures_lower
                      - km_between_failures_upper
                      - vehicle_days
                      - days_between_failures
                      - change
                      - failures_after_fault
                      - planned_hours
                      - corrective_hours
                      - overdue_packages
                      - open_defects
                      - whole
                required:
                - run
                - computed_at
                - as_of
                - revision
                - behind
                - provisional
                - warnings
                - count
                - next
                - previous
                - results
            text/csv:
              schema:
                type: string
                format: binary
            application/vnd.openxmlformats-officedocument.spreadsheetml.sheet:
              schema:
                type: string
                format: binary
        '400':
          $ref: '#/components/responses/Error400'
        '401':
          $ref: '#/components/responses/Error401'
        '404':
          $ref: '#/components/responses/Error404'
        '409':
          $ref: '#/components/responses/Error409'
        '410':
          $ref: '#/components/responses/Error410'
        '429':
          $ref: '#/components/responses/Error429'
        '503':
          $ref: '#/components/responses/Error503'
  /api/v1/reports/months/:
    get:
      operationId: reportMonths
      summary: Each equipment type's rate and optimal interval, month by month.
      description: Needs the role `viewer`.
      tags:
      - reports
      parameters:
      - name: equipment
        in: query
        description: Only the rows of this equipment code.
        schema:
          type: string
          maxLength: 200
      - name: run
        in: query
        description: Read this run instead of the newest. Links between pages carry
          it.
        schema:
          type: integer
          minimum: 0
          maximum: 1000000000000000
      - name: format
        in: query
        description: A file holds all the rows, unpaged.
        schema:
          type: string
          enum:
          - json
          - csv
          - xlsx
          default: json
      - name: page
        in: query
        description: The page, counted from 1.
        schema:
          type: integer
          minimum: 1
          maximum: 1000000000
          default: 1
      - name: page_size
        in: query
        description: Results on a page.
        schema:
          type: integer
          minimum: 1
          maximum: 10000
          default: 1000
      responses:
        '200':
          description: Found
          content:
            application/json:
              schema:
                type: object
                properties:
                  run:
                    type: integer
                    nullable: true
                    description: The run that these results come from. Null before
                      the first.
                  computed_at:
                    type: string
                    format: date-time
                    nullable: true
                  as_of:
                    type: string
                    format: date
                    nullable: true
                    description: The day of the analysis.
                  revision:
                    type: integer
                    nullable: true
                    description: The depot's revision that the run read.
                  behind:
                    type: boolean
                    description: Records have changed since, and a new run is on its
                      way.
                  provisional:
                    type: boolean
                    description: The fleet's fits have yet to see the latest records.
                      A new run follows.
                  warnings:
                    type: array
                    items:
                      type: string
                  count:
                    type: integer
                  next:
                    type: string
                    format: uri
                    nullable: true
                  previous:
                    type: string
                    format: uri
                    nullable: true
                  results:
                    type: array
                    items:
                      type: object
                      properties:
                        equipment:
                          description: Equipment
                          nullable: true
                        month:
                          description: Month
                          nullable: true
                        faults:
                          description: Faults
                          nullable: true
                        failures:
                          description: Failures
                          nullable: true
                        exposure_years:
                          description: Exposure, node-years
                          nullable: true
                        rate_per_year:
                          description: Incidents a year
                          nullable: true
                        rate_lower:
                          description: Lower bound
                          nullable: true
                        rate_upper:
                          description: Upper bound
                          nullable: true
                        failure_rate_per_year:
                          description: Failures a year
                          nullable: true
                        td_opt_days:
                          description: td, days
                          nullable: true
                        td_opt_lower:
                          description: td, lower bound
                          nullable: true
                        td_opt_upper:
                          description: td, upper bound
                          nullable: true
                      required:
                      - equipment
                      - month
                      - faults
                      - failures
                      - exposure_years
                      - rate_per_year
                      - rate_lower
                      - rate_upper
                      - failure_rate_per_year
                      - td_opt_days
                      - td_opt_lower
                      - td_opt_upper
                required:
                - run
                - computed_at
                - as_of
                - revision
                - behind
                - provisional
                - warnings
                - count
                - next
                - previous
                - results
            text/csv:
              schema:
                type: string
                format: binary
            application/vnd.openxmlformats-officedocument.spreadsheetml.sheet:
              schema:
                type: string
                format: binary
        '400':
          $ref: '#/components/responses/Error400'
        '401':
          $ref: '#/components/responses/Error401'
        '404':
          $ref: '#/components/responses/Error404'
        '409':
          $ref: '#/components/responses/Error409'
        '410':
          $ref: '#/components/responses/Error410'
        '429':
          $ref: '#/components/responses/Error429'
        '503':
          $ref: '#/components/responses/Error503'
  /api/v1/reports/peak/:
    get:
      operationId: reportPeak
      summary: Availability by model, the chance of meeting the peak, and the fleet
        it takes.
      description: Needs the role `viewer`.
      tags:
      - reports
      parameters:
      - name: run
        in: query
        description: Read this run instead of the newest. Links between pages carry
          it.
        schema:
          type: integer
          minimum: 0
          maximum: 1000000000000000
      - name: format
        in: query
        description: A file holds all the rows, unpaged.
        schema:
          type: string
          enum:
          - json
          - csv
          - xlsx
          default: json
      - name: page
        in: query
        description: The page, counted from 1.
        schema:
          type: integer
          minimum: 1
          maximum: 1000000000
          default: 1
      - name: page_size
        in: query
        description: Results on a page.
        schema:
          type: integer
          minimum: 1
          maximum: 10000
          default: 1000
      responses:
        '200':
          description: Found
          content:
            application/json:
              schema:
                type: object
                properties:
                  run:
                    type: integer
                    nullable: true
                    description: The run that these results come from. Null before
                      the first.
                  computed_at:
                    type: string
                    format: date-time
                    nullable: true
                  as_of:
                    type: string
                    format: date
                    nullable: true
                    description: The day of the analysis.
                  revision:
                    type: integer
                    nullable: true
                    description: The depot's revision that the run read.
                  behind:
                    type: boolean
                    description: Records have changed since, and a new run is on its
                      way.
                  provisional:
                    type: boolean
                    description: The fleet's fits have yet to see the latest records.
                      A new run follows.
                  warnings:
                    type: array
                    items:
                      type: string
                  count:
                    type: integer
                  next:
                    type: string
                    format: uri
                    nullable: true
                  previous:
                    type: string
                    format: uri
                    nullable: true
                  results:
                    type: array
                    items:
                      type: object
                      properties:
                        scenario:
                          description: Scenario
                          nullable: true
                        model:
                          description: Model
                          nullable: true
                        vehicles:
                          description: Vehicles
                          nullable: true
                        availability:
                          description: Availability
                          nullable: true
                        availability_lower:
                          description: Lower bound
                          nullable: true
                        availability_upper:
                          description: Upper bound
                          nullable: true
                        stops:
                          description: Stops on record
                          nullable: true
                        stop_rate_per_hour:
                          description: λ, an hour
                          nullable: true
                        return_rate_per_hour:
                          description: μ, an hour
                          nullable: true
                        corrective_share:
                          description: Corrective downtime
                          nullable: true
                        preventive_share:
                          description: Preventive downtime
                          nullable: true
                        needed:
                          description: Needed at the peak
                          nullable: true
                        chance:
                          description: Chance of meeting the peak
                          nullable: true
                        target:
                          description: Target chance
                          nullable: true
                        smallest_fleet:
                          description: Smallest fleet
                          nullable: true
                        reserve:
                          description: Reserve needed
                          nullable: true
                        problem:
                          description: Why there is no answer
                          nullable: true
                      required:
                      - scenario
                      - model
                      - vehicles
                      - availability
                      - availability_lower
                      - availability_upper
                      - stops
                      - stop_rate_per_hour
                      - return_rate_per_hour
                      - corrective_share
                      - preventive_share
                      - needed
                      - chance
                      - target
                      - smallest_fleet
                      - reserve
                      - problem
                required:
                - run
                - computed_at
                - as_of
                - revision
                - behind
                - provisional
                - warnings
                - count
                - next
                - previous
                - results
            text/csv:
              schema:
                type: string
                format: binary
            application/vnd.openxmlformats-officedocument.spreadsheetml.sheet:
              schema:
                type: string
                format: binary
        '400':
          $ref: '#/components/responses/Error400'
        '401':
          $ref: '#/components/responses/Error401'
        '404':
          $ref: '#/components/responses/Error404'
        '409':
          $ref: '#/components/responses/Error409'
        '410':
          $ref: '#/components/responses/Error410'
        '429':
          $ref: '#/components/responses/Error429'
        '503':
          $ref: '#/components/responses/Error503'
  /api/v1/reports/presence/:
    get:
      operationId: reportPresence
      summary: When the records show that a vehicle was out of use, though nobody
        has said so.
      description: Needs the role `viewer`.
      tags:
      - reports
      parameters:
      - name: vehicle
        in: query
        description: Only this vehicle's rows.
        schema:
          type: string
          maxLength: 200
      - name: run
        in: query
        description: Read this run instead of the newest. Links between pages carry
          it.
        schema:
          type: integer
          minimum: 0
          maximum: 1000000000000000
      - name: format
        in: query
        description: A file holds all the rows, unpaged.
        schema:
          type: string
          enum:
          - json
          - csv
          - xlsx
          default: json
      - name: page
        in: query
        description: The page, counted from 1.
        schema:
          type: integer
          minimum: 1
          maximum: 1000000000
          default: 1
      - name: page_size
        in: query
        description: Results on a page.
        schema:
          type: integer
          minimum: 1
          maximum: 10000
          default: 1000
      responses:
        '200':
          description: Found
          content:
            application/json:
              schema:
                type: object
                properties:
                  run:
                    type: integer
                    nullable: true
                    description: The run that these results come from. Null before
                      the first.
                  computed_at:
                    type: string
                    format: date-time
                    nullable: true
                  as_of:
                    type: string
                    format: date
                    nullable: true
                    description: The day of the analysis.
                  revision:
                    type: integer
                    nullable: true
                    description: The depot's revision that the run read.
                  behind:
                    type: boolean
                    description: Records have changed since, and a new run is on its
                      way.
                  provisional:
                    type: boolean
                    description: The fleet's fits have yet to see the latest records.
                      A new run follows.
                  warnings:
                    type: array
                    items:
                      type: string
                  count:
                    type: integer
                  next:
                    type: string
                    format: uri
                    nullable: true
                  previous:
                    type: string
                    format: uri
                    nullable: true
                  results:
                    type: array
                    items:
                      type: object
                      properties:
                        vehicle:
                          description: Vehicle
                          nullable: true
                        from:
                          description: Away from
                          nullable: true
                        until:
                          description: Away until
                          nullable: true
                        sign:
                          description: Why
                          nullable: true
                        planned:
                          description: Still planned for
                          nullable: true
                      required:
                      - vehicle
                      - from
                      - until
                      - sign
                      - planned
                required:
                - run
                - computed_at
                - as_of
                - revision
                - behind
                - provisional
                - warnings
                - count
                - next
                - previous
                - results
            text/csv:
              schema:
                type: string
                format: binary
            application/vnd.openxmlformats-officedocument.spreadsheetml.sheet:
              schema:
                type: string
                format: binary
        '400':
          $ref: '#/components/responses/Error400'
        '401':
          $ref: '#/components/responses/Error401'
        '404':
          $ref: '#/components/responses/Error404'
        '409':
          $ref: '#/components/responses/Error409'
        '410':
          $ref: '#/components/responses/Error410'
        '429':
          $ref: '#/components/responses/Error429'
        '503':
          $ref: '#/components/responses/Error503'
  /api/v1/reports/rates/:
    get:
      operationId: reportRates
      summary: How often each equipment type has incidents and failures, with bounds.
      description: Needs the role `viewer`.
      tags:
      - reports
      parameters:
      - name: equipment
        in: query
        description: Only the rows of this equipment code.
        schema:
          type: string
          maxLength: 200
      - name: run
        in: query
        description: Read this run instead of the newest. Links between pages carry
          it.
        schema:
          type: integer
          minimum: 0
          maximum: 1000000000000000
      - name: format
        in: query
        description: A file holds all the rows, unpaged.
        schema:
          type: string
          enum:
          - json
          - csv
          - xlsx
          default: json
      - name: page
        in: query
        description: The page, counted from 1.
        schema:
          type: integer
          minimum: 1
          maximum: 1000000000
          default: 1
      - name: page_size
        in: query
        description: Results on a page.
        schema:
          type: integer
          minimum: 1
          maximum: 10000
          default: 1000
      responses:
        '200':
          description: Found
          content:
            application/json:
              schema:
                type: object
                properties:
                  run:
                    type: integer
                    nullable: true
                    description: The run that these results come from. Null before
                      the first.
                  computed_at:
                    type: string
                    format: date-time
                    nullable: true
                  as_of:
                    type: string
                    format: date
                    nullable: true
                    description: The day of the analysis.
                  revision:
                    type: integer
                    nullable: true
                    description: The depot's revision that the run read.
                  behind:
                    type: boolean
                    description: Records have changed since, and a new run is on its
                      way.
                  provisional:
                    type: boolean
                    description: The fleet's fits have yet to see the latest records.
                      A new run follows.
                  warnings:
                    type: array
                    items:
                      type: string
                  count:
                    type: integer
                  next:
                    type: string
                    format: uri
                    nullable: true
                  previous:
                    type: string
                    format: uri
                    nullable: true
                  results:
                    type: array
                    items:
                      type: object
                      properties:
                        equipment:
                          description: Equipment
                          nullable: true
                        faults:
                          description: Faults
                          nullable: true
                        failures:
                          description: Failures
                          nullable: true
                        exposure_years:
                          description: Exposure, node-years
                          nullable: true
                        exposure_km:
                          description: Exposure, km
                          nullable: true
                        rate_per_year:
                          description: Incidents a year
                          nullable: true
                        rate_lower:
                          description: Lower bound
                          nullable: true
                        rate_upper:
                          description: Upper bound
                          nullable: true
                        failure_rate_per_year:
                          description: Failures a year
                          nullable: true
                        return_share:
                          description: Return share
                          nullable: true
                        failure_rate_lower:
                          description: Failures a year, lower bound
                          nullable: true
                        failure_rate_upper:
                          description: Failures a year, upper bound
                          nullable: true
                        rate_per_1000_km:
                          description: Incidents per 1,000 km
                          nullable: true
                        failure_rate_per_1000_km:
                          description: Failures per 1,000 km
                          nullable: true
                        mean_days_between_failures:
                          description: Days between failures
                          nullable: true
                        km_between_failures:
                          description: Km between failures
                          nullable: true
                        safe_mean_days:
                          description: Safe mean time, days
                          nullable: true
                        mean_repair_minutes:
                          description: Mean repair, minutes
                          nullable: true
                      required:
                      - equipment
                      - faults
                      - failures
                      - exposure_years
                      - exposure_km
                      - rate_per_year
                      - rate_lower
                      - rate_upper
                      - failure_rate_per_year
                      - return_share
                      - failure_rate_lower
                      - failure_rate_upper
                      - rate_per_1000_km
                      - failure_rate_per_1000_km
                      - mean_days_between_failures
                      - km_between_failures
                      - safe_mean_days
                      - mean_repair_minutes
                required:
                - run
                - computed_at
                - as_of
                - revision
                - behind
                - provisional
                - warnings
                - count
                - next
                - previous
                - results
            text/csv:
              schema:
                type: string
                format: binary
            application/vnd.openxmlformats-officedocument.spreadsheetml.sheet:
              schema:
                type: string
                format: binary
        '400':
          $ref: '#/components/responses/Error400'
        '401':
          $ref: '#/components/responses/Error401'
        '404':
          $ref: '#/components/responses/Error404'
        '409':
          $ref: '#/components/responses/Error409'
        '410':
          $ref: '#/components/responses/Error410'
        '429':
          $ref: '#/components/responses/Error429'
        '503':
          $ref: '#/components/responses/Error503'
  /api/v1/reports/reliability-cost/:
    get:
      operationId: reportReliabilityCost
      summary: The yearly cost at today's reliability, and at the level where it is
        least.
      description: Needs the role `viewer`.
      tags:
      - reports
      parameters:
      - name: run
        in: query
        description: Read this run instead of the newest. Links between pages carry
          it.
        schema:
          type: integer
          minimum: 0
          maximum: 1000000000000000
      - name: format
        in: query
        description: A file holds all the rows, unpaged.
        schema:
          type: string
          enum:
          - json
          - csv
          - xlsx
          default: json
      - name: page
        in: query
        description: The page, counted from 1.
        schema:
          type: integer
          minimum: 1
          maximum: 1000000000
          default: 1
      - name: page_size
        in: query
        description: Results on a page.
        schema:
          type: integer
          minimum: 1
          maximum: 10000
          default: 1000
      responses:
        '200':
          description: Found
          content:
            application/json:
              schema:
                type: object
                properties:
                  run:
                    type: integer
                    nullable: true
                    description: The run that these results come from. Null before
                      the first.
                  computed_at:
                    type: string
                    format: date-time
                    nullable: true
                  as_of:
                    type: string
                    format: date
                    nullable: true
                    description: The day of the analysis.
                  revision:
                    type: integer
                    nullable: true
                    description: The depot's revision that the run read.
                  behind:
                    type: boolean
                    description: Records have changed since, and a new run is on its
                      way.
                  provisional:
                    type: boolean
                    description: The fleet's fits have yet to see the latest records.
                      A new run follows.
                  warnings:
                    type: array
                    items:
                      type: string
                  count:
                    type: integer
                  next:
                    type: string
                    format: uri
                    nullable: true
                  previous:
                    type: string
                    format: uri
                    nullable: true
                  results:
                    type: array
                    items:
                      type: object
                      properties:
                        scenario:
                          description: Scenario
                          nullable: true
                        level:
                          description: Level
                          nullable: true
                        p_no_failure:
                          description: Chance of no failure
                          nullable: true
                        failures_per_year:
                          description: Failures a year
                          nullable: true
                        capital:
                          description: Capital
                          nullable: true
                        capital_per_year:
                          description: Capital charge a year
                          nullable: true
                        failure_cost_per_year:
                          description: Cost of failures a year
                          nullable: true
                        cost_per_year:
                          description: Total a year
                          nullable: true
                        currency:
                          description: Currency
                          nullable: true
                        problem:
                          description: Why there is no answer
                          nullable: true
                      required:
                      - scenario
                      - level
                      - p_no_failure
                      - failures_per_year
                      - capital
                      - capital_per_year
                      - failure_cost_per_year
                      - cost_per_year
                      - currency
                      - problem
                required:
                - run
                - computed_at
                - as_of
                - revision
                - behind
                - provisional
                - warnings
                - count
                - next
                - previous
                - results
            text/csv:
              schema:
                type: string
                format: binary
            application/vnd.openxmlformats-officedocument.spreadsheetml.sheet:
              schema:
                type: string
                format: binary
        '400':
          $ref: '#/components/responses/Error400'
        '401':
          $ref: '#/components/responses/Error401'
        '404':
          $ref: '#/components/responses/Error404'
        '409':
          $ref: '#/components/responses/Error409'
        '410':
          $ref: '#/components/responses/Error410'
        '429':
          $ref: '#/components/responses/Error429'
        '503':
          $ref: '#/components/responses/Error503'
  /api/v1/reports/schedule/:
    get:
      operationId: reportSchedule
      summary: Every job within the days planned, with its reason. A job with no date
        found no room.
      description: Needs the role `viewer`.
      tags:
      - reports
      parameters:
      - name: vehicle
        in: query
        description: Only this vehicle's rows.
        schema:
          type: string
          maxLength: 200
      - name: equipment
        in: query
        description: Only the rows of this equipment code.
        schema:
          type: string
          maxLength: 200
      - name: date
        in: query
        description: Only this day, in the depot's time zone.
        schema:
          type: string
          format: date
      - name: date_from
        in: query
        description: From this day.
        schema:
          type: string
          format: date
      - name: date_to
        in: query
        description: Up to and including this day.
        schema:
          type: string
          format: date
      - name: run
        in: query
        description: Read this run instead of the newest. Links between pages carry
          it.
        schema:
          type: integer
          minimum: 0
          maximum: 1000000000000000
      - name: format
        in: query
        description: A file holds all the rows, unpaged.
        schema:
          type: string
          enum:
          - json
          - csv
          - xlsx
          default: json
      - name: page
        in: query
        description: The page, counted from 1.
        schema:
          type: integer
          minimum: 1
          maximum: 1000000000
          default: 1
      - name: page_size
        in: query
        description: Results on a page.
        schema:
          type: integer
          minimum: 1
          maximum: 10000
          default: 1000
      responses:
        '200':
          description: Found
          content:
            application/json:
              schema:
                type: object
                properties:
                  run:
                    type: integer
                    nullable: true
                    description: The run that these results come from. Null before
                      the first.
                  computed_at:
                    type: string
                    format: date-time
                    nullable: true
                  as_of:
                    type: string
                    format: date
                    nullable: true
                    description: The day of the analysis.
                  revision:
                    type: integer
                    nullable: true
                    description: The depot's revision that the run read.
                  behind:
                    type: boolean
                    description: Records have changed since, and a new run is on its
                      way.
                  provisional:
                    type: boolean
                    description: The fleet's fits have yet to see the latest records.
                      A new run follows.
                  warnings:
                    type: array
                    items:
                      type: string
                  count:
                    type: integer
                  next:
                    type: string
                    format: uri
                    nullable: true
                  previous:
                    type: string
                    format: uri
                    nullable: true
                  results:
                    type: array
                    items:
                      type: object
                      properties:
                        vehicle:
                          description: Vehicle
                          nullable: true
                        date:
                          description: Date
                          nullable: true
                        equipment:
                          description: Equipment
                          nullable: true
                        position:
                          description: Position
                          nullable: true
                        action:
                          description: Action
                          nullable: true
                        minutes:
                          description: Minutes
                          nullable: true
                        due_on:
                          description: Due on
                          nullable: true
                        late:
                          description: Late
                          nullable: true
                        reason:
                          description: Reason
                          nullable: true
                        package:
                          description: Package
                          nullable: true
                        shift:
                          description: Shift
                          nullable: true
                        trade:
                          description: Trade
                          nullable: true
                      required:
                      - vehicle
                      - date
                      - equipment
                      - position
                      - action
                      - minutes
                      - due_on
                      - late
                      - reason
                      - package
                      - shift
                      - trade
                required:
                - run
                - computed_at
                - as_of
                - revision
                - behind
                - provisional
                - warnings
                - count
                - next
                - previous
                - results
            text/csv:
              schema:
                type: string
                format: binary
            application/vnd.openxmlformats-officedocument.spreadsheetml.sheet:
              schema:
                type: string
                format: binary
        '400':
          $ref: '#/components/responses/Error400'
        '401':
          $ref: '#/components/responses/Error401'
        '404':
          $ref: '#/components/responses/Error404'
        '409':
          $ref: '#/components/responses/Error409'
        '410':
          $ref: '#/components/responses/Error410'
        '429':
          $ref: '#/components/responses/Error429'
        '503':
          $ref: '#/components/responses/Error503'
  /api/v1/reports/states/:
    get:
      operationId: reportStates
      summary: How vehicles' time divides among states, the rates between them, and
        the steady state.
      description: Needs the role `viewer`.
      tags:
      - reports
      parameters:
      - name: run
        in: query
        description: Read this run instead of the newest. Links between pages carry
          it.
        schema:
          type: integer
          minimum: 0
          maximum: 1000000000000000
      - name: format
        in: query
        description: A file holds all the rows, unpaged.
        schema:
          type: string
          enum:
          - json
          - csv
          - xlsx
          default: json
      - name: page
        in: query
        description: The page, counted from 1.
        schema:
          type: integer
          minimum: 1
          maximum: 1000000000
          default: 1
      - name: page_size
        in: query
        description: Results on a page.
        schema:
          type: integer
          minimum: 1
          maximum: 10000
          default: 1000
      responses:
        '200':
          description: Found
          content:
            application/json:
              schema:
                type: object
                properties:
                  run:
                    type: integer
                    nullable: true
                    description: The run that these results come from. Null before
                      the first.
                  computed_at:
                    type: string
                    format: date-time
                    nullable: true
                  as_of:
                    type: string
                    format: date
                    nullable: true
                    description: The day of the analysis.
                  revision:
                    type: integer
                    nullable: true
                    description: The depot's revision that the run read.
                  behind:
                    type: boolean
                    description: Records have changed since, and a new run is on its
                      way.
                  provisional:
                    type: boolean
                    description: The fleet's fits have yet to see the latest records.
                      A new run follows.
                  warnings:
                    type: array
                    items:
                      type: string
                  count:
                    type: integer
                  next:
                    type: string
                    format: uri
                    nullable: true
                  previous:
                    type: string
                    format: uri
                    nullable: true
                  results:
                    type: array
                    items:
                      type: object
                      properties:
                        scenario:
                          description: Scenario
                          nullable: true
                        state:
                          description: State
                          nullable: true
                        hours:
                          description: Hours on record
                          nullable: true
                        share:
                          description: Share of time
                          nullable: true
                        entries:
                          description: Times entered
                          nullable: true
                        mean_stay_hours:
                          description: Mean stay, hours
                          nullable: true
                        steady_share:
                          description: Steady state
                          nullable: true
                        rate_to_running:
                          description: → Running
                          nullable: true
                        rate_to_waiting:
                          description: → Waiting for duty
                          nullable: true
                        rate_to_critical:
                          description: → Critical
                          nullable: true
                        rate_to_failed:
                          description: → Failed
                          nullable: true
                        rate_to_repair:
                          description: → In repair
                          nullable: true
                        rate_to_scheduled:
                          description: → Scheduled work
                          nullable: true
                        rate_to_by_condition:
                          description: → Work by condition
                          nullable: true
                        problem:
                          description: Why there is no answer
                          nullable: true
                      required:
                      - scenario
                      - state
                      - hours
                      - share
                      - entries
                      - mean_stay_hours
                      - steady_share
                      - rate_to_running
                      - rate_to_waiting
                      - rate_to_critical
                      - rate_to_failed
                      - rate_to_repair
                      - rate_to_scheduled
                      - rate_to_by_condition
                      - problem
                required:
                - run
                - computed_at
                - as_of
                - revision
                - behind
                - provisional
                - warnings
                - count
                - next
                - previous
                - results
            text/csv:
              schema:
                type: string
                format: binary
            application/vnd.openxmlformats-officedocument.spreadsheetml.sheet:
              schema:
                type: string
                format: binary
        '400':
          $ref: '#/components/responses/Error400'
        '401':
          $ref: '#/components/responses/Error401'
        '404':
          $ref: '#/components/responses/Error404'
        '409':
          $ref: '#/components/responses/Error409'
        '410':
          $ref: '#/components/responses/Error410'
        '429':
          $ref: '#/components/responses/Error429'
        '503':
          $ref: '#/components/responses/Error503'
  /api/v1/reports/systems/:
    get:
      operationId: reportSystems
      summary: 'Each block of each diagram: availability, stops, and what improving
        it would save.'
      description: Needs the role `viewer`.
      tags:
      - reports
      parameters:
      - name: run
        in: query
        description: Read this run instead of the newest. Links between pages carry
          it.
        schema:
          type: integer
          minimum: 0
          maximum: 1000000000000000
      - name: format
        in: query
        description: A file holds all the rows, unpaged.
        schema:
          type: string
          enum:
          - json
          - csv
          - xlsx
          default: json
      - name: page
        in: query
        description: The page, counted from 1.
        schema:
          type: integer
          minimum: 1
          maximum: 1000000000
          default: 1
      - name: page_size
        in: query
        description: Results on a page.
        schema:
          type: integer
          minimum: 1
          maximum: 10000
          default: 1000
      responses:
        '200':
          description: Found
          content:
            application/json:
              schema:
                type: object
                properties:
                  run:
                    type: integer
                    nullable: true
                    description: The run that these results come from. Null before
                      the first.
                  computed_at:
                    type: string
                    format: date-time
                    nullable: true
                  as_of:
                    type: string
                    format: date
                    nullable: true
                    description: The day of the analysis.
                  revision:
                    type: integer
                    nullable: true
                    description: The depot's revision that the run read.
                  behind:
                    type: boolean
                    description: Records have changed since, and a new run is on its
                      way.
                  provisional:
                    type: boolean
                    description: The fleet's fits have yet to see the latest records.
                      A new run follows.
                  warnings:
                    type: array
                    items:
                      type: string
                  count:
                    type: integer
                  next:
                    type: string
                    format: uri
                    nullable: true
                  previous:
                    type: string
                    format: uri
                    nullable: true
                  results:
                    type: array
                    items:
                      type: object
                      properties:
                        scenario:
                          description: Scenario
                          nullable: true
                        block:
                          description: Block
                          nullable: true
                        name:
                          description: Name
                          nullable: true
                        kind:
                          description: Kind
                          nullable: true
                        assumed:
                          description: Assumed
                          nullable: true
                        availability:
                          description: Availability
                          nullable: true
                        stops_per_year:
                          description: Stops a year
                          nullable: true
                        mean_stop_hours:
                          description: Mean stop, hours
                          nullable: true
                        downtime_hours_per_year:
                          description: Hours down a year
                          nullable: true
                        importance:
                          description: Importance
                          nullable: true
                        hours_saved_if_halved:
                          description: Hours a year saved by halving its downtime
                          nullable: true
                        problem:
                          description: Why there is no answer
                          nullable: true
                      required:
                      - scenario
                      - block
                      - name
                      - kind
                      - assumed
                      - availability
                      - stops_per_year
                      - mean_stop_hours
                      - downtime_hours_per_year
                      - importance
                      - hours_saved_if_halved
                      - problem
                required:
                - run
                - computed_at
                - as_of
                - revision
                - behind
                - provisional
                - warnings
                - count
                - next
                - previous
                - results
            text/csv:
              schema:
                type: string
                format: binary
            application/vnd.openxmlformats-officedocument.spreadsheetml.sheet:
              schema:
                type: string
                format: binary
        '400':
          $ref: '#/components/responses/Error400'
        '401':
          $ref: '#/components/responses/Error401'
        '404':
          $ref: '#/components/responses/Error404'
        '409':
          $ref: '#/components/responses/Error409'
        '410':
          $ref: '#/components/responses/Error410'
        '429':
          $ref: '#/components/responses/Error429'
        '503':
          $ref: '#/components/responses/Error503'
  /api/v1/reports/testability/:
    get:
      operationId: reportTestability
      summary: How much of an inspection goes on getting access, and what easier access
        would save.
      description: Needs the role `viewer`.
      tags:
      - reports
      parameters:
      - name: equipment
        in: query
        description: Only the rows of this equipment code.
        schema:
          type: string
          maxLength: 200
      - name: run
        in: query
        description: Read this run instead of the newest. Links between pages carry
          it.
        schema:
          type: integer
          minimum: 0
          maximum: 1000000000000000
      - name: format
        in: query
        description: A file holds all the rows, unpaged.
        schema:
          type: string
          enum:
          - json
          - csv
          - xlsx
          default: json
      - name: page
        in: query
        description: The page, counted from 1.
        schema:
          type: integer
          minimum: 1
          maximum: 1000000000
          default: 1
      - name: page_size
        in: query
        description: Results on a page.
        schema:
          type: integer
          minimum: 1
          maximum: 10000
          default: 1000
      responses:
        '200':
          description: Found
          content:
            application/json:
              schema:
                type: object
                properties:
                  run:
                    type: integer
                    nullable: true
                    description: The run that these results come from. Null before
                      the first.
                  computed_at:
                    type: string
                    format: date-time
                    nullable: true
                  as_of:
                    type: string
                    format: date
                    nullable: true
                    description: The day of the analysis.
                  revision:
                    type: integer
                    nullable: true
                    description: The depot's revision that the run read.
                  behind:
                    type: boolean
                    description: Records have changed since, and a new run is on its
                      way.
                  provisional:
                    type: boolean
                    description: The fleet's fits have yet to see the latest records.
                      A new run follows.
                  warnings:
                    type: array
                    items:
                      type: string
                  count:
                    type: integer
                  next:
                    type: string
                    format: uri
                    nullable: true
                  previous:
                    type: string
                    format: uri
                    nullable: true
                  results:
                    type: array
                    items:
                      type: object
                      properties:
                        scenario:
                          description: Scenario
                          nullable: true
                        model:
                          description: Model
                          nullable: true
                        equipment:
                          description: Equipment
                          nullable: true
                        access_class:
                          description: Access
                          nullable: true
                        basic_minutes:
                          description: Checking, minutes
                          nullable: true
                        access_minutes:
                          description: Getting access, minutes
                          nullable: true
                        coefficient:
                          description: K
                          nullable: true
                        standard:
                          description: N of one check
                          nullable: true
                        standard_under_plan:
                          description: N under the plan
                          nullable: true
                        access_hours_per_year:
                          description: Hours a year on access
                          nullable: true
                        hours_saved_per_year:
                          description: Hours a year saved
                          nullable: true
                        problem:
                          description: Why there is no answer
                          nullable: true
                      required:
                      - scenario
                      - model
                      - equipment
                      - access_class
                      - basic_minutes
                      - access_minutes
                      - coefficient
                      - standard
                      - standard_under_plan
                      - access_hours_per_year
                      - hours_saved_per_year
                      - problem
                required:
                - run
                - computed_at
                - as_of
                - revision
                - behind
                - provisional
                - warnings
                - count
                - next
                - previous
                - results
            text/csv:
              schema:
                type: string
                format: binary
            application/vnd.openxmlformats-officedocument.spreadsheetml.sheet:
              schema:
                type: string
                format: binary
        '400':
          $ref: '#/components/responses/Error400'
        '401':
          $ref: '#/components/responses/Error401'
        '404':
          $ref: '#/components/responses/Error404'
        '409':
          $ref: '#/components/responses/Error409'
        '410':
          $ref: '#/components/responses/Error410'
        '429':
          $ref: '#/components/responses/Error429'
        '503':
          $ref: '#/components/responses/Error503'
  /api/v1/reports/trial/:
    get:
      operationId: reportTrial
      summary: Failures of the vehicles on the plan against those on the regulation,
        in the newest trial.
      description: Needs the role `viewer`.
      tags:
      - reports
      parameters:
      - name: run
        in: query
        description: Read this run instead of the newest. Links between pages carry
          it.
        schema:
          type: integer
          minimum: 0
          maximum: 1000000000000000
      - name: format
        in: query
        description: A file holds all the rows, unpaged.
        schema:
          type: string
          enum:
          - json
          - csv
          - xlsx
          default: json
      - name: page
        in: query
        description: The page, counted from 1.
        schema:
          type: integer
          minimum: 1
          maximum: 1000000000
          default: 1
      - name: page_size
        in: query
        description: Results on a page.
        schema:
          type: integer
          minimum: 1
          maximum: 10000
          default: 1000
      responses:
        '200':
          description: Found
          content:
            application/json:
              schema:
                type: object
                properties:
                  run:
                    type: integer
                    nullable: true
                    description: The run that these results come from. Null before
                      the first.
                  computed_at:
                    type: string
                    format: date-time
                    nullable: true
                  as_of:
                    type: string
                    format: date
                    nullable: true
                    description: The day of the analysis.
                  revision:
                    type: integer
                    nullable: true
                    description: The depot's revision that the run read.
                  behind:
                    type: boolean
                    description: Records have changed since, and a new run is on its
                      way.
                  provisional:
                    type: boolean
                    description: The fleet's fits have yet to see the latest records.
                      A new run follows.
                  warnings:
                    type: array
                    items:
                      type: string
                  count:
                    type: integer
                  next:
                    type: string
                    format: uri
                    nullable: true
                  previous:
                    type: string
                    format: uri
                    nullable: true
                  results:
                    type: array
                    items:
                      type: object
                      properties:
                        arm:
                          description: Group of the trial
                          nullable: true
                        vehicles:
                          description: Vehicles
                          nullable: true
                        exposure_years:
                          description: Vehicle-years in service
                          nullable: true
                        failures:
                          description: Failures
                          nullable: true
                        labour_hours:
                          description: Hours of planned work
                          nullable: true
                        ratio:
                          description: Failure rate, plan over regulation
                          nullable: true
                        ratio_lower:
                          description: Lower bound
                          nullable: true
                        ratio_upper:
                          description: Upper bound
                          nullable: true
                        done_share:
                          description: Inspections done, of those scheduled
                          nullable: true
                        in_time_share:
                          description: Time with no inspection overdue
                          nullable: true
                        started_on:
                          description: Started on
                          nullable: true
                        stopped_on:
                          description: Stopped on
                          nullable: true
                      required:
                      - arm
                      - vehicles
                      - exposure_years
                      - failures
                      - labour_hours
                      - ratio
                      - ratio_lower
                      - ratio_upper
                      - done_share
                      - in_time_share
                      - started_on
                      - stopped_on
                required:
                - run
                - computed_at
                - as_of
                - revision
                - behind
                - provisional
                - warnings
                - count
                - next
                - previous
                - results
            text/csv:
              schema:
                type: string
                format: binary
            application/vnd.openxmlformats-officedocument.spreadsheetml.sheet:
              schema:
                type: string
                format: binary
        '400':
          $ref: '#/components/responses/Error400'
        '401':
          $ref: '#/components/responses/Error401'
        '404':
          $ref: '#/components/responses/Error404'
        '409':
          $ref: '#/components/responses/Error409'
        '410':
          $ref: '#/components/responses/Error410'
        '429':
          $ref: '#/components/responses/Error429'
        '503':
          $ref: '#/components/responses/Error503'
  /api/v1/availability/:
    get:
      operationId: listAvailability
      summary: Which vehicles can go out, on each day of the plan
      description: Needs the role `viewer`.
      tags:
      - availability
      parameters:
      - name: date
        in: query
        description: Only this day, in the depot's time zone.
        schema:
          type: string
          format: date
      - name: date_from
        in: query
        description: From this day.
        schema:
          type: string
          format: date
      - name: date_to
        in: query
        description: Up to and including this day.
        schema:
          type: string
          format: date
      - name: page
        in: query
        description: The page, counted from 1.
        schema:
          type: integer
          minimum: 1
          maximum: 1000000000
          default: 1
      - name: page_size
        in: query
        description: Results on a page.
        schema:
          type: integer
          minimum: 1
          maximum: 10000
          default: 100
      responses:
        '200':
          description: Found
          content:
            application/json:
              schema:
                type: object
                properties:
                  run:
                    type: integer
                    nullable: true
                    description: The run that these results come from. Null before
                      the first.
                  computed_at:
                    type: string
                    format: date-time
                    nullable: true
                  as_of:
                    type: string
                    format: date
                    nullable: true
                    description: The day of the analysis.
                  revision:
                    type: integer
                    nullable: true
                    description: The depot's revision that the run read.
                  behind:
                    type: boolean
                    description: Records have changed since, and a new run is on its
                      way.
                  provisional:
                    type: boolean
                    description: The fleet's fits have yet to see the latest records.
                      A new run follows.
                  count:
                    type: integer
                  next:
                    type: string
                    format: uri
                    nullable: true
                  previous:
                    type: string
                    format: uri
                    nullable: true
                  results:
                    type: array
                    items:
                      $ref: '#/components/schemas/Day'
                required:
                - run
                - computed_at
                - as_of
                - revision
                - behind
                - provisional
                - count
                - next
                - previous
                - results
        '400':
          $ref: '#/components/responses/Error400'
        '401':
          $ref: '#/components/responses/Error401'
        '404':
          $ref: '#/components/responses/Error404'
        '429':
          $ref: '#/components/responses/Error429'
        '503':
          $ref: '#/components/responses/Error503'
  /api/v1/visits/:
    get:
      operationId: listVisits
      summary: Work orders and proposed visits, by day
      description: Needs the role `viewer`.
      tags:
      - visits
      parameters:
      - name: vehicle
        in: query
        description: Only this vehicle's visits.
        schema:
          type: string
          maxLength: 200
      - name: status
        in: query
        description: Without it, the visits that are still to be done.
        schema:
          type: string
          enum:
          - proposed
          - pinned
          - released
          - closed
          - cancelled
          - all
      - name: date
        in: query
        description: Only this day, in the depot's time zone.
        schema:
          type: string
          format: date
      - name: date_from
        in: query
        description: From this day.
        schema:
          type: string
          format: date
      - name: date_to
        in: query
        description: Up to and including this day.
        schema:
          type: string
          format: date
      - name: changed_since
        in: query
        description: Only work orders changed after this revision, of any status.
        schema:
          type: integer
          minimum: 0
          maximum: 1000000000000000
      - name: page
        in: query
        description: The page, counted from 1.
        schema:
          type: integer
          minimum: 1
          maximum: 1000000000
          default: 1
      - name: page_size
        in: query
        description: Results on a page.
        schema:
          type: integer
          minimum: 1
          maximum: 10000
          default: 100
      responses:
        '200':
          description: Found
          content:
            application/json:
              schema:
                type: object
                properties:
                  run:
                    type: integer
                    nullable: true
                    description: The run that these results come from. Null before
                      the first.
                  computed_at:
                    type: string
                    format: date-time
                    nullable: true
                  as_of:
                    type: string
                    format: date
                    nullable: true
                    description: The day of the analysis.
                  revision:
                    type: integer
                    nullable: true
                    description: The depot's revision that the run read.
                  behind:
                    type: boolean
                    description: Records have changed since, and a new run is on its
                      way.
                  provisional:
                    type: boolean
                    description: The fleet's fits have yet to see the latest records.
                      A new run follows.
                  count:
                    type: integer
                  next:
                    type: string
                    format: uri
                    nullable: true
                  previous:
                    type: string
                    format: uri
                    nullable: true
                  results:
                    type: array
                    items:
                      $ref: '#/components/schemas/Visit'
                required:
                - run
                - computed_at
                - as_of
                - revision
                - behind
                - provisional
                - count
                - next
                - previous
                - results
        '400':
          $ref: '#/components/responses/Error400'
        '401':
          $ref: '#/components/responses/Error401'
        '404':
          $ref: '#/components/responses/Error404'
        '429':
          $ref: '#/components/responses/Error429'
        '503':
          $ref: '#/components/responses/Error503'
    post:
      operationId: createVisit
      summary: Create a work order, which is issued at once
      description: Needs the role `planner`.
      tags:
      - visits
      parameters:
      - name: Idempotency-Key
        in: header
        description: A repeat with the same key gets the first answer, and changes
          nothing.
        schema:
          type: string
          maxLength: 255
      requestBody:
        required: true
        content:
          application/json:
            schema:
              type: object
              properties:
                vehicle:
                  type: string
                  maxLength: 200
                  minLength: 1
                  description: Its number.
                date:
                  type: string
                  format: date
                  description: The day of the visit.
                jobs:
                  type: array
                  items:
                    type: object
                    properties:
                      equipment:
                        type: string
                        maxLength: 200
                        nullable: true
                        description: Its code or name; or else give `package`.
                      position:
                        type: integer
                        minimum: 1
                        maximum: 200
                        nullable: true
                        description: Position. 1, 2 and so on, where the vehicle carries
                          several.
                      action:
                        type: string
                        enum:
                        - inspection
                        - adjustment
                        - repair
                        - replacement
                        - removal
                        - package
                        - null
                        nullable: true
                        description: By default an inspection.
                      package:
                        type: string
                        maxLength: 200
                        nullable: true
                        description: Its code.
                      minutes:
                        type: number
                        minimum: 0
                        maximum: 527040
                        exclusiveMinimum: true
                        nullable: true
                        description: Of labour; by default what such work takes.
                      note:
                        type: string
                        maxLength: 2000
                        nullable: true
                        description: Note.
                    additionalProperties: false
                  maxItems: 1000
                  description: The work to do.
                despite_limits:
                  type: boolean
                  nullable: true
                  description: Even if the workshop is closed or full, or the peak
                    is not met.
                note:
                  type: string
                  maxLength: 2000
                  nullable: true
                  description: Note.
                shift:
                  type: string
                  maxLength: 60
                  nullable: true
                  description: Its code; by default the day's first.
              additionalProperties: false
              required:
              - vehicle
              - date
              - jobs
            example:
              vehicle: '4512'
              date: '2025-03-31'
              jobs:
              - equipment: TM
      responses:
        '201':
          description: Created
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Visit'
        '400':
          $ref: '#/components/responses/Error400'
        '401':
          $ref: '#/components/responses/Error401'
        '403':
          $ref: '#/components/responses/Error403'
        '409':
          $ref: '#/components/responses/Error409'
        '411':
          $ref: '#/components/responses/Error411'
        '413':
          $ref: '#/components/responses/Error413'
        '415':
          $ref: '#/components/responses/Error415'
        '422':
          $ref: '#/components/responses/Error422'
        '429':
          $ref: '#/components/responses/Error429'
        '503':
          $ref: '#/components/responses/Error503'
  /api/v1/visits/release/:
    post:
      operationId: releaseDays
      summary: Issue every proposed and pinned visit of some days
      description: Needs the role `planner`.
      tags:
      - visits
      parameters:
      - name: Idempotency-Key
        in: header
        description: A repeat with the same key gets the first answer, and changes
          nothing.
        schema:
          type: string
          maxLength: 255
      requestBody:
        required: true
        content:
          application/json:
            schema:
              type: object
              properties:
                date_from:
                  type: string
                  format: date
                  description: The first day.
                date_to:
                  type: string
                  format: date
                  nullable: true
                  description: The last day; by default the first.
              additionalProperties: false
              required:
              - date_from
            example:
              date_from: '2025-03-31'
      responses:
        '200':
          description: Done
          content:
            application/json:
              schema:
                type: object
                properties:
                  results:
                    type: array
                    items:
                      $ref: '#/components/schemas/Visit'
                required:
                - results
        '400':
          $ref: '#/components/responses/Error400'
        '401':
          $ref: '#/components/responses/Error401'
        '403':
          $ref: '#/components/responses/Error403'
        '404':
          $ref: '#/components/responses/Error404'
        '409':
          $ref: '#/components/responses/Error409'
        '411':
          $ref: '#/components/responses/Error411'
        '413':
          $ref: '#/components/responses/Error413'
        '415':
          $ref: '#/components/responses/Error415'
        '422':
          $ref: '#/components/responses/Error422'
        '429':
          $ref: '#/components/responses/Error429'
        '503':
          $ref: '#/components/responses/Error503'
  /api/v1/visits/{id}/:
    get:
      operationId: readVisit
      summary: Read one visit
      description: Needs the role `viewer`.
      tags:
      - visits
      parameters:
      - name: id
        in: path
        required: true
        description: Its `id`.
        schema:
          type: string
      responses:
        '200':
          description: Found
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Visit'
        '400':
          $ref: '#/components/responses/Error400'
        '401':
          $ref: '#/components/responses/Error401'
        '404':
          $ref: '#/components/responses/Error404'
        '429':
          $ref: '#/components/responses/Error429'
        '503':
          $ref: '#/components/responses/Error503'
  /api/v1/visits/{id}/release/:
    post:
      operationId: releaseVisit
      summary: Hand a visit to the workshop, as a work order
      description: Needs the role `planner`.
      tags:
      - visits
      parameters:
      - name: id
        in: path
        required: true
        description: Its `id`.
        schema:
          type: string
      - name: Idempotency-Key
        in: header
        description: A repeat with the same key gets the first answer, and changes
          nothing.
        schema:
          type: string
          maxLength: 255
      requestBody:
        required: false
        content:
          application/json:
            schema:
              type: object
              properties:
                revision:
                  type: integer
                  minimum: 0
                  maximum: 1000000000000000
                  nullable: true
                  description: Refuse if the work order is no longer at this revision.
              additionalProperties: false
            example: {}
      responses:
        '200':
          description: Done
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Visit'
        '400':
          $ref: '#/components/responses/Error400'
        '401':
          $ref: '#/components/responses/Error401'
        '403':
          $ref: '#/components/responses/Error403'
        '404':
          $ref: '#/components/responses/Error404'
        '409':
          $ref: '#/components/responses/Error409'
        '411':
          $ref: '#/components/responses/Error411'
        '413':
          $ref: '#/components/responses/Error413'
        '415':
          $ref: '#/components/responses/Error415'
        '422':
          $ref: '#/components/responses/Error422'
        '429':
          $ref: '#/components/responses/Error429'
        '503':
          $ref: '#/components/responses/Error503'
  /api/v1/visits/{id}/move/:
    post:
      operationId: moveVisit
      summary: Move a visit to another day or shift, where later plans will keep it
      description: Needs the role `planner`.
      tags:
      - visits
      parameters:
      - name: id
        in: path
        required: true
        description: Its `id`.
        schema:
          type: string
      - name: Idempotency-Key
        in: header
        description: A repeat with the same key gets the first answer, and changes
          nothing.
        schema:
          type: string
          maxLength: 255
      requestBody:
        required: true
        content:
          application/json:
            schema:
              type: object
              properties:
                date:
                  type: string
                  format: date
                  description: The new day.
                shift:
                  type: string
                  maxLength: 60
                  nullable: true
                  description: The new shift's code; by default the same.
                despite_limits:
                  type: boolean
                  nullable: true
                  description: Even if the workshop is closed or full, or the peak
                    is not met.
                revision:
                  type: integer
                  minimum: 0
                  maximum: 1000000000000000
                  nullable: true
                  description: Refuse if the work order is no longer at this revision.
              additionalProperties: false
              required:
              - date
            example:
              date: '2025-03-31'
      responses:
        '200':
          description: Done
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Visit'
        '400':
          $ref: '#/components/responses/Error400'
        '401':
          $ref: '#/components/responses/Error401'
        '403':
          $ref: '#/components/responses/Error403'
        '404':
          $ref: '#/components/responses/Error404'
        '409':
          $ref: '#/components/responses/Error409'
        '411':
          $ref: '#/components/responses/Error411'
        '413':
          $ref: '#/components/responses/Error413'
        '415':
          $ref: '#/components/responses/Error415'
        '422':
          $ref: '#/components/responses/Error422'
        '429':
          $ref: '#/components/responses/Error429'
        '503':
          $ref: '#/components/responses/Error503'
  /api/v1/visits/{id}/close/:
    post:
      operationId: closeVisit
      summary: Close an issued work order, which writes its services, faults and readings
      description: Needs the role `mechanic`.
      tags:
      - visits
      parameters:
      - name: id
        in: path
        required: true
        description: Its `id`.
        schema:
          type: string
      - name: Idempotency-Key
        in: header
        description: A repeat with the same key gets the first answer, and changes
          nothing.
        schema:
          type: string
          maxLength: 255
      requestBody:
        required: false
        content:
          application/json:
            schema:
              type: object
              properties:
                jobs:
                  type: array
                  items:
                    type: object
                    properties:
                      id:
                        type: integer
                        minimum: 0
                        maximum: 1000000000000000
                        description: The job's id in the work order.
                      action:
                        type: string
                        enum:
                        - inspection
                        - adjustment
                        - repair
                        - replacement
                        - removal
                        - package
                        - null
                        nullable: true
                        description: If not as planned.
                      serial:
                        type: string
                        maxLength: 60
                        nullable: true
                        description: Serial number. Of the unit fitted or removed.
                      done_by:
                        type: string
                        maxLength: 200
                        nullable: true
                        description: Done by.
                    additionalProperties: false
                    required:
                    - id
                  maxItems: 1000
                  nullable: true
                  description: The jobs that were done; the rest stay due. Without
                    it, each is as reported, or else as planned.
                findings:
                  type: array
                  items:
                    type: object
                    properties:
                      equipment:
                        type: string
                        maxLength: 200
                        minLength: 1
                        description: Equipment. A `code` from /equipment/.
                      position:
                        type: integer
                        minimum: 1
                        maximum: 200
                        nullable: true
                        description: Position. 1, 2 and so on, where the vehicle carries
                          several.
                      remedy:
                        type: string
                        enum:
                        - repair
                        - replacement
                        - null
                        nullable: true
                        description: Remedy.
                      note:
                        type: string
                        maxLength: 10000
                        nullable: true
                        description: Note.
                      under_repair:
                        type: boolean
                        nullable: true
                        description: Not put right yet, so that it holds the vehicle.
                      deferred:
                        type: boolean
                        nullable: true
                        description: Not put right yet, and the vehicle runs until
                          its next visit.
                    additionalProperties: false
                    required:
                    - equipment
                  maxItems: 1000
                  nullable: true
                  description: The faults that were found.
                readings:
                  type: array
                  items:
                    type: object
                    properties:
                      parameter:
                        type: string
                        maxLength: 200
                        minLength: 1
                        description: Parameter. A `code` from /parameters/.
                      value:
                        type: number
                        minimum: -1000000000000
                        maximum: 1000000000000
                        description: Value.
                      position:
                        type: integer
                        minimum: 1
                        maximum: 200
                        nullable: true
                        description: Position. 1, 2 and so on, where the vehicle carries
                          several.
                      confirmed:
                        type: boolean
                        nullable: true
                        description: Confirmed. Checked and right, however odd it
                          looks.
                    additionalProperties: false
                    required:
                    - parameter
                    - value
                  maxItems: 1000
                  nullable: true
                  description: What was measured, before the work.
                date:
                  type: string
                  format: date
                  nullable: true
                  description: The day of the work; by default today.
                time:
                  type: string
                  nullable: true
                  description: By default now, or midday of an earlier day.
                odometer:
                  type: number
                  minimum: 0
                  maximum: 1000000000
                  nullable: true
                  description: Odometer, km.
                downtime_minutes:
                  type: number
                  minimum: 0
                  maximum: 5270400
                  nullable: true
                  description: Downtime, minutes.
                note:
                  type: string
                  maxLength: 2000
                  nullable: true
                  description: Note.
                revision:
                  type: integer
                  minimum: 0
                  maximum: 1000000000000000
                  nullable: true
                  description: Refuse if the work order is no longer at this revision.
              additionalProperties: false
            example: {}
      responses:
        '200':
          description: Done
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Visit'
        '400':
          $ref: '#/components/responses/Error400'
        '401':
          $ref: '#/components/responses/Error401'
        '403':
          $ref: '#/components/responses/Error403'
        '404':
          $ref: '#/components/responses/Error404'
        '409':
          $ref: '#/components/responses/Error409'
        '411':
          $ref: '#/components/responses/Error411'
        '413':
          $ref: '#/components/responses/Error413'
        '415':
          $ref: '#/components/responses/Error415'
        '422':
          $ref: '#/components/responses/Error422'
        '429':
          $ref: '#/components/responses/Error429'
        '503':
          $ref: '#/components/responses/Error503'
  /api/v1/visits/{id}/cancel/:
    post:
      operationId: cancelVisit
      summary: Cancel a work order. Its jobs stay due
      description: Needs the role `planner`.
      tags:
      - visits
      parameters:
      - name: id
        in: path
        required: true
        description: Its `id`.
        schema:
          type: string
      - name: Idempotency-Key
        in: header
        description: A repeat with the same key gets the first answer, and changes
          nothing.
        schema:
          type: string
          maxLength: 255
      requestBody:
        required: false
        content:
          application/json:
            schema:
              type: object
              properties:
                note:
                  type: string
                  maxLength: 2000
                  nullable: true
                  description: Note.
                revision:
                  type: integer
                  minimum: 0
                  maximum: 1000000000000000
                  nullable: true
                  description: Refuse if the work order is no longer at this revision.
              additionalProperties: false
            example: {}
      responses:
        '200':
          description: Done
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Visit'
        '400':
          $ref: '#/components/responses/Error400'
        '401':
          $ref: '#/components/responses/Error401'
        '403':
          $ref: '#/components/responses/Error403'
        '404':
          $ref: '#/components/responses/Error404'
        '409':
          $ref: '#/components/responses/Error409'
        '411':
          $ref: '#/components/responses/Error411'
        '413':
          $ref: '#/components/responses/Error413'
        '415':
          $ref: '#/components/responses/Error415'
        '422':
          $ref: '#/components/responses/Error422'
        '429':
          $ref: '#/components/responses/Error429'
        '503':
          $ref: '#/components/responses/Error503'
  /api/v1/visits/{id}/reopen/:
    post:
      operationId: reopenVisit
      summary: Take a closing back, with the records that it wrote
      description: Needs the role `planner`.
      tags:
      - visits
      parameters:
      - name: id
        in: path
        required: true
        description: Its `id`.
        schema:
          type: string
      - name: Idempotency-Key
        in: header
        description: A repeat with the same key gets the first answer, and changes
          nothing.
        schema:
          type: string
          maxLength: 255
      requestBody:
        required: false
        content:
          application/json:
            schema:
              type: object
              properties:
                revision:
                  type: integer
                  minimum: 0
                  maximum: 1000000000000000
                  nullable: true
                  description: Refuse if the work order is no longer at this revision.
              additionalProperties: false
            example: {}
      responses:
        '200':
          description: Done
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Visit'
        '400':
          $ref: '#/components/responses/Error400'
        '401':
          $ref: '#/components/responses/Error401'
        '403':
          $ref: '#/components/responses/Error403'
        '404':
          $ref: '#/components/responses/Error404'
        '409':
          $ref: '#/components/responses/Error409'
        '411':
          $ref: '#/components/responses/Error411'
        '413':
          $ref: '#/components/responses/Error413'
        '415':
          $ref: '#/components/responses/Error415'
        '422':
          $ref: '#/components/responses/Error422'
        '429':
          $ref: '#/components/responses/Error429'
        '503':
          $ref: '#/components/responses/Error503'
  /api/v1/visits/{id}/add/:
    post:
      operationId: addVisit
      summary: Add jobs to a visit
      description: Needs the role `planner`.
      tags:
      - visits
      parameters:
      - name: id
        in: path
        required: true
        description: Its `id`.
        schema:
          type: string
      - name: Idempotency-Key
        in: header
        description: A repeat with the same key gets the first answer, and changes
          nothing.
        schema:
          type: string
          maxLength: 255
      requestBody:
        required: true
        content:
          application/json:
            schema:
              type: object
              properties:
                jobs:
                  type: array
                  items:
                    type: object
                    properties:
                      equipment:
                        type: string
                        maxLength: 200
                        nullable: true
                        description: Its code or name; or else give `package`.
                      position:
                        type: integer
                        minimum: 1
                        maximum: 200
                        nullable: true
                        description: Position. 1, 2 and so on, where the vehicle carries
                          several.
                      action:
                        type: string
                        enum:
                        - inspection
                        - adjustment
                        - repair
                        - replacement
                        - removal
                        - package
                        - null
                        nullable: true
                        description: By default an inspection.
                      package:
                        type: string
                        maxLength: 200
                        nullable: true
                        description: Its code.
                      minutes:
                        type: number
                        minimum: 0
                        maximum: 527040
                        exclusiveMinimum: true
                        nullable: true
                        description: Of labour; by default what such work takes.
                      note:
                        type: string
                        maxLength: 2000
                        nullable: true
                        description: Note.
                    additionalProperties: false
                  maxItems: 1000
                  description: The work to do.
                revision:
                  type: integer
                  minimum: 0
                  maximum: 1000000000000000
                  nullable: true
                  description: Refuse if the work order is no longer at this revision.
              additionalProperties: false
              required:
              - jobs
            example:
              jobs:
              - equipment: TM
      responses:
        '200':
          description: Done
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Visit'
        '400':
          $ref: '#/components/responses/Error400'
        '401':
          $ref: '#/components/responses/Error401'
        '403':
          $ref: '#/components/responses/Error403'
        '404':
          $ref: '#/components/responses/Error404'
        '409':
          $ref: '#/components/responses/Error409'
        '411':
          $ref: '#/components/responses/Error411'
        '413':
          $ref: '#/components/responses/Error413'
        '415':
          $ref: '#/components/responses/Error415'
        '422':
          $ref: '#/components/responses/Error422'
        '429':
          $ref: '#/components/responses/Error429'
        '503':
          $ref: '#/components/responses/Error503'
  /api/v1/visits/{id}/remove/:
    post:
      operationId: removeVisit
      summary: Take a job off a work order. The work stays due
      description: Needs the role `planner`.
      tags:
      - visits
      parameters:
      - name: id
        in: path
        required: true
        description: Its `id`.
        schema:
          type: string
      - name: Idempotency-Key
        in: header
        description: A repeat with the same key gets the first answer, and changes
          nothing.
        schema:
          type: string
          maxLength: 255
      requestBody:
        required: true
        content:
          application/json:
            schema:
              type: object
              properties:
                job:
                  type: integer
                  minimum: 0
                  maximum: 1000000000000000
                  description: The job's id in the work order.
                revision:
                  type: integer
                  minimum: 0
                  maximum: 1000000000000000
                  nullable: true
                  description: Refuse if the work order is no longer at this revision.
              additionalProperties: false
              required:
              - job
            example:
              job: 17
      responses:
        '200':
          description: Done
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Visit'
        '400':
          $ref: '#/components/responses/Error400'
        '401':
          $ref: '#/components/responses/Error401'
        '403':
          $ref: '#/components/responses/Error403'
        '404':
          $ref: '#/components/responses/Error404'
        '409':
          $ref: '#/components/responses/Error409'
        '411':
          $ref: '#/components/responses/Error411'
        '413':
          $ref: '#/components/responses/Error413'
        '415':
          $ref: '#/components/responses/Error415'
        '422':
          $ref: '#/components/responses/Error422'
        '429':
          $ref: '#/components/responses/Error429'
        '503':
          $ref: '#/components/responses/Error503'
  /api/v1/visits/{id}/report/:
    post:
      operationId: reportVisit
      summary: Say what came of one job. A repeat changes nothing, and a new report
        corrects the last
      description: Needs the role `mechanic`.
      tags:
      - visits
      parameters:
      - name: id
        in: path
        required: true
        description: Its `id`.
        schema:
          type: string
      - name: Idempotency-Key
        in: header
        description: A repeat with the same key gets the first answer, and changes
          nothing.
        schema:
          type: string
          maxLength: 255
      requestBody:
        required: true
        content:
          application/json:
            schema:
              type: object
              properties:
                job:
                  type: integer
                  minimum: 0
                  maximum: 1000000000000000
                  description: The job's id in the work order.
                revision:
                  type: integer
                  minimum: 0
                  maximum: 1000000000000000
                  nullable: true
                  description: Refuse if the work order is no longer at this revision.
                outcome:
                  type: string
                  enum:
                  - done
                  - not_done
                  - found
                  description: What came of the job.
                who:
                  type: string
                  maxLength: 200
                  nullable: true
                  description: Who did it; by default the sender.
                minutes:
                  type: number
                  minimum: 0
                  maximum: 527040
                  nullable: true
                  description: How long it took.
                note:
                  type: string
                  maxLength: 2000
                  nullable: true
                  description: What was found, or why it was not done.
                action:
                  type: string
                  enum:
                  - inspection
                  - adjustment
                  - repair
                  - replacement
                  - removal
                  - null
                  nullable: true
                  description: If not as planned.
                serial:
                  type: string
                  maxLength: 60
                  nullable: true
                  description: Serial number. Of the unit fitted or removed.
                found:
                  type: string
                  enum:
                  - repair
                  - replacement
                  - open
                  - deferred
                  - null
                  nullable: true
                  description: What became of the fault; by default open.
                equipment:
                  type: string
                  maxLength: 200
                  nullable: true
                  description: Where the fault was found; by default on the job's
                    own.
                position:
                  type: integer
                  minimum: 1
                  maximum: 200
                  nullable: true
                  description: Position. 1, 2 and so on, where the vehicle carries
                    several.
              additionalProperties: false
              required:
              - job
              - outcome
            example:
              job: 17
              outcome: done
      responses:
        '200':
          description: Done
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Visit'
        '400':
          $ref: '#/components/responses/Error400'
        '401':
          $ref: '#/components/responses/Error401'
        '403':
          $ref: '#/components/responses/Error403'
        '404':
          $ref: '#/components/responses/Error404'
        '409':
          $ref: '#/components/responses/Error409'
        '411':
          $ref: '#/components/responses/Error411'
        '413':
          $ref: '#/components/responses/Error413'
        '415':
          $ref: '#/components/responses/Error415'
        '422':
          $ref: '#/components/responses/Error422'
        '429':
          $ref: '#/components/responses/Error429'
        '503':
          $ref: '#/components/responses/Error503'
components:
  schemas:
    VehicleModel:
      type: object
      properties:
        id:
          type: string
          description: The id that its sender gave, or else one like ~12 from the
            server.
        pk:
          type: integer
          description: Never changes, even if the id does.
        revision:
          type: integer
          description: The depot's revision at which it last changed.
        name:
          type: string
          description: Name.
        type:
          type: string
          enum:
          - trolleybus
          - battery_trolleybus
          - electric_bus
          - tram
          - null
          nullable: true
          description: Vehicle type.
        load_tonnes:
          type: number
          nullable: true
          description: Load, tonnes.
        design_mileage:
          type: number
          nullable: true
          description: Design mileage, km.
        warnings:
          type: array
          items:
            $ref: '#/components/schemas/Warning'
          description: Only after a write of values that are past a limit or implausible.
            They are stored.
      required:
      - id
      - pk
      - revision
      - name
      - type
      - load_tonnes
      - design_mileage
    VehicleModelEdit:
      type: object
      properties:
        name:
          type: string
          maxLength: 100
          minLength: 1
          description: Name.
        type:
          type: string
          enum:
          - trolleybus
          - battery_trolleybus
          - electric_bus
          - tram
          - null
          nullable: true
          description: Vehicle type.
        load_tonnes:
          type: number
          minimum: 0
          maximum: 1000
          exclusiveMinimum: true
          nullable: true
          description: Load, tonnes.
        design_mileage:
          type: number
          minimum: 0
          maximum: 1000000000
          exclusiveMinimum: true
          nullable: true
          description: Design mileage, km.
        pk:
          type: integer
          description: Ignored, so that a record can be sent back.
        revision:
          type: integer
          description: Ignored, so that a record can be sent back.
        warnings:
          type: array
          items:
            $ref: '#/components/schemas/Warning'
          description: Ignored too.
        id:
          type: string
          nullable: true
          description: One that the server gave, to edit that record.
      additionalProperties: false
    VehicleModelInput:
      allOf:
      - $ref: '#/components/schemas/VehicleModelEdit'
      - type: object
        required:
        - name
    Vehicle:
      type: object
      properties:
        id:
          type: string
          description: The id that its sender gave, or else one like ~12 from the
            server.
        pk:
          type: integer
          description: Never changes, even if the id does.
        revision:
          type: integer
          description: The depot's revision at which it last changed.
        number:
          type: string
          description: Number.
        model:
          type: string
          nullable: true
          description: Model. A `name` from /models/.
        in_service_from:
          type: string
          format: date
          nullable: true
          description: In service from.
        retired_on:
          type: string
          format: date
          nullable: true
          description: Retired on.
        warnings:
          type: array
          items:
            $ref: '#/components/schemas/Warning'
          description: Only after a write of values that are past a limit or implausible.
            They are stored.
      required:
      - id
      - pk
      - revision
      - number
      - model
      - in_service_from
      - retired_on
    VehicleEdit:
      type: object
      properties:
        number:
          type: string
          maxLength: 40
          minLength: 1
          description: Number.
        model:
          type: string
          maxLength: 100
          nullable: true
          description: Model. A `name` from /models/.
        in_service_from:
          type: string
          format: date
          nullable: true
          description: In service from. The odometer is taken as 0 on this day.
        retired_on:
          type: string
          format: date
          nullable: true
          description: Retired on.
        pk:
          type: integer
          description: Ignored, so that a record can be sent back.
        revision:
          type: integer
          description: Ignored, so that a record can be sent back.
        warnings:
          type: array
          items:
            $ref: '#/components/schemas/Warning'
          description: Ignored too.
        id:
          type: string
          nullable: true
          description: One that the server gave, to edit that record.
      additionalProperties: false
    VehicleInput:
      allOf:
      - $ref: '#/components/schemas/VehicleEdit'
      - type: object
        required:
        - number
    EquipmentType:
      type: object
      properties:
        id:
          type: string
          description: The id that its sender gave, or else one like ~12 from the
            server.
        pk:
          type: integer
          description: Never changes, even if the id does.
        revision:
          type: integer
          description: The depot's revision at which it last changed.
        code:
          type: string
          description: Code.
        name:
          type: string
          nullable: true
          description: Name.
        parent:
          type: string
          nullable: true
          description: Part of. The assembly that it belongs to. A `code` from /equipment/.
        group:
          type: integer
          nullable: true
          description: Service group.
        regulation_days:
          type: number
          nullable: true
          description: Regulation interval, days. How often the depot inspects it
            today.
        max_days:
          type: number
          nullable: true
          description: Longest interval, days. A legal or maker's limit. No plan exceeds
            it.
        inspection_minutes:
          type: number
          nullable: true
          description: Inspection, minutes. 10 if left empty.
        running_in_days:
          type: number
          nullable: true
          description: Running-in, days. How long it fails more often after an adjustment.
        failure_cost:
          type: number
          nullable: true
          description: Cost of a failure.
        replacement_cost:
          type: number
          nullable: true
          description: Cost of a planned replacement.
        replacement_minutes:
          type: number
          nullable: true
          description: Replacement, minutes.
        safety_related:
          type: boolean
          nullable: true
          description: Safety-related.
        life_law:
          type: string
          enum:
          - exponential
          - weibull
          - normal
          - lognormal
          - rayleigh
          - uniform
          - null
          nullable: true
          description: Life law. How the chance of a failure changes with age. Leave
            empty to let the records decide.
        access_class:
          type: string
          enum:
          - in_place
          - better_removed
          - only_removed
          - null
          nullable: true
          description: Access.
        access_minutes:
          type: number
          nullable: true
          description: Getting access, minutes. The part of an inspection spent on
            opening, removing and refitting.
        inspected:
          type: boolean
          nullable: true
          description: Inspected. If not, its incidents are counted, but no work on
            it is planned.
        trade:
          type: string
          nullable: true
          description: Trade. Who does the work. Empty means anyone.
        needs_bay:
          type: boolean
          nullable: true
          description: Needs a bay.
        instructions:
          type: string
          nullable: true
          description: Instructions. What to do. It is printed on the job card.
        warnings:
          type: array
          items:
            $ref: '#/components/schemas/Warning'
          description: Only after a write of values that are past a limit or implausible.
            They are stored.
      required:
      - id
      - pk
      - revision
      - code
      - name
      - parent
      - group
      - regulation_days
      - max_days
      - inspection_minutes
      - running_in_days
      - failure_cost
      - replacement_cost
      - replacement_minutes
      - safety_related
      - life_law
      - access_class
      - access_minutes
      - inspected
      - trade
      - needs_bay
      - instructions
    EquipmentTypeEdit:
      type: object
      properties:
        code:
          type: string
          maxLength: 60
          minLength: 1
          description: Code.
        name:
          type: string
          maxLength: 200
          nullable: true
          description: Name.
        parent:
          type: string
          maxLength: 200
          nullable: true
          description: Part of. The assembly that it belongs to. A `code` from /equipment/.
        group:
          type: integer
          minimum: 1
          maximum: 4
          nullable: true
          description: Service group.
        regulation_days:
          type: number
          minimum: 0.25
          maximum: 36500
          nullable: true
          description: Regulation interval, days. How often the depot inspects it
            today.
        max_days:
          type: number
          minimum: 1
          maximum: 36500
          nullable: true
          description: Longest interval, days. A legal or maker's limit. No plan exceeds
            it.
        inspection_minutes:
          type: number
          minimum: 0
          maximum: 527040
          exclusiveMinimum: true
          nullable: true
          description: Inspection, minutes. 10 if left empty.
        running_in_days:
          type: number
          minimum: 0
          maximum: 3650
          nullable: true
          description: Running-in, days. How long it fails more often after an adjustment.
        failure_cost:
          type: number
          minimum: 0
          maximum: 1000000000000
          nullable: true
          description: Cost of a failure.
        replacement_cost:
          type: number
          minimum: 0
          maximum: 1000000000000
          nullable: true
          description: Cost of a planned replacement.
        replacement_minutes:
          type: number
          minimum: 0
          maximum: 527040
          nullable: true
          description: Replacement, minutes.
        safety_related:
          type: boolean
          nullable: true
          description: Safety-related.
        life_law:
          type: string
          enum:
          - exponential
          - weibull
          - normal
          - lognormal
          - rayleigh
          - uniform
          - null
          nullable: true
          description: Life law. How the chance of a failure changes with age. Leave
            empty to let the records decide.
        access_class:
          type: string
          enum:
          - in_place
          - better_removed
          - only_removed
          - null
          nullable: true
          description: Access.
        access_minutes:
          type: number
          minimum: 0
          maximum: 527040
          nullable: true
          description: Getting access, minutes. The part of an inspection spent on
            opening, removing and refitting.
        inspected:
          type: boolean
          nullable: true
          description: Inspected. If not, its incidents are counted, but no work on
            it is planned.
        trade:
          type: string
          maxLength: 60
          nullable: true
          description: Trade. Who does the work. Empty means anyone.
        needs_bay:
          type: boolean
          nullable: true
          description: Needs a bay.
        instructions:
          type: string
          maxLength: 10000
          nullable: true
          description: Instructions. What to do. It is printed on the job card.
        pk:
          type: integer
          description: Ignored, so that a record can be sent back.
        revision:
          type: integer
          description: Ignored, so that a record can be sent back.
        warnings:
          type: array
          items:
            $ref: '#/components/schemas/Warning'
          description: Ignored too.
        id:
          type: string
          nullable: true
          description: One that the server gave, to edit that record.
      additionalProperties: false
    EquipmentTypeInput:
      allOf:
      - $ref: '#/components/schemas/EquipmentTypeEdit'
      - type: object
        required:
        - code
    Fitment:
      type: object
      properties:
        id:
          type: string
          description: The id that its sender gave, or else one like ~12 from the
            server.
        pk:
          type: integer
          description: Never changes, even if the id does.
        revision:
          type: integer
          description: The depot's revision at which it last changed.
        model:
          type: string
          description: Model. A `name` from /models/.
        equipment:
          type: string
          description: Equipment. A `code` from /equipment/.
        quantity:
          type: integer
          nullable: true
          description: Quantity.
        warnings:
          type: array
          items:
            $ref: '#/components/schemas/Warning'
          description: Only after a write of values that are past a limit or implausible.
            They are stored.
      required:
      - id
      - pk
      - revision
      - model
      - equipment
      - quantity
    FitmentEdit:
      type: object
      properties:
        model:
          type: string
          maxLength: 100
          minLength: 1
          description: Model. A `name` from /models/.
        equipment:
          type: string
          maxLength: 200
          minLength: 1
          description: Equipment. A `code` from /equipment/.
        quantity:
          type: integer
          minimum: 0
          maximum: 200
          nullable: true
          description: Quantity.
        pk:
          type: integer
          description: Ignored, so that a record can be sent back.
        revision:
          type: integer
          description: Ignored, so that a record can be sent back.
        warnings:
          type: array
          items:
            $ref: '#/components/schemas/Warning'
          description: Ignored too.
        id:
          type: string
          nullable: true
          description: One that the server gave, to edit that record.
      additionalProperties: false
    FitmentInput:
      allOf:
      - $ref: '#/components/schemas/FitmentEdit'
      - type: object
        required:
        - model
        - equipment
    Parameter:
      type: object
      properties:
        id:
          type: string
          description: The id that its sender gave, or else one like ~12 from the
            server.
        pk:
          type: integer
          description: Never changes, even if the id does.
        revision:
          type: integer
          description: The depot's revision at which it last changed.
        code:
          type: string
          description: Code.
        equipment:
          type: string
          description: Equipment. A `code` from /equipment/.
        name:
          type: string
          nullable: true
          description: Name.
        unit:
          type: string
          nullable: true
          description: Unit.
        nominal:
          type: number
          description: Nominal value.
        lower_limit:
          type: number
          nullable: true
          description: Lower limit.
        upper_limit:
          type: number
          nullable: true
          description: Upper limit.
        warnings:
          type: array
          items:
            $ref: '#/components/schemas/Warning'
          description: Only after a write of values that are past a limit or implausible.
            They are stored.
      required:
      - id
      - pk
      - revision
      - code
      - equipment
      - name
      - unit
      - nominal
      - lower_limit
      - upper_limit
    ParameterEdit:
      type: object
      properties:
        code:
          type: string
          maxLength: 60
          minLength: 1
          description: Code.
        equipment:
          type: string
          maxLength: 200
          minLength: 1
          description: Equipment. A `code` from /equipment/.
        name:
          type: string
          maxLength: 200
          nullable: true
          description: Name.
        unit:
          type: string
          maxLength: 20
          nullable: true
          description: Unit.
        nominal:
          type: number
          minimum: -1000000000000
          maximum: 1000000000000
          description: Nominal value.
        lower_limit:
          type: number
          minimum: -1000000000000
          maximum: 1000000000000
          nullable: true
          description: Lower limit.
        upper_limit:
          type: number
          minimum: -1000000000000
          maximum: 1000000000000
          nullable: true
          description: Upper limit.
        pk:
          type: integer
          description: Ignored, so that a record can be sent back.
        revision:
          type: integer
          description: Ignored, so that a record can be sent back.
        warnings:
          type: array
          items:
            $ref: '#/components/schemas/Warning'
          description: Ignored too.
        id:
          type: string
          nullable: true
          description: One that the server gave, to edit that record.
      additionalProperties: false
    ParameterInput:
      allOf:
      - $ref: '#/components/schemas/ParameterEdit'
      - type: object
        required:
        - code
        - equipment
        - nominal
    Package:
      type: object
      properties:
        id:
          type: string
          description: The id that its sender gave, or else one like ~12 from the
            server.
        pk:
          type: integer
          description: Never changes, even if the id does.
        revision:
          type: integer
          description: The depot's revision at which it last changed.
        code:
          type: string
          description: Code.
        name:
          type: string
          nullable: true
          description: Name.
        model:
          type: string
          nullable: true
          description: Model. Empty means every vehicle. A `name` from /models/.
        every_days:
          type: integer
          nullable: true
          description: Interval, days.
        every_km:
          type: number
          nullable: true
          description: Interval, km.
        every_hours:
          type: number
          nullable: true
          description: Interval, running hours.
        includes:
          type: string
          nullable: true
          description: Includes. The packages that are done as a part of this one,
            separated by semicolons.
        equipment:
          type: string
          nullable: true
          description: Inspects. Equipment types, separated by semicolons, or * for
            all.
        minutes:
          type: number
          nullable: true
          description: Labour, minutes. With all that it includes. If left empty,
            the inspection times of its equipment.
        people:
          type: integer
          nullable: true
          description: People.
        trade:
          type: string
          nullable: true
          description: Trade. Who does the work. Empty means anyone.
        needs_bay:
          type: boolean
          nullable: true
          description: Needs a bay.
        tolerance_percent:
          type: number
          nullable: true
          description: Tolerance, %. How far past its limit it still counts as on
            time. The plan does not use this room.
        fixed_dates:
          type: boolean
          nullable: true
          description: Fixed dates. The dates run from its first service on record,
            whenever the work was done.
        mandatory:
          type: boolean
          nullable: true
          description: Mandatory. If not, it is a habit, which the plan may replace
            by individual intervals.
        safety_related:
          type: boolean
          nullable: true
          description: Safety-related. When it is overdue, the vehicle is held.
        instructions:
          type: string
          nullable: true
          description: Instructions. What to do. It is printed on the job card.
        warnings:
          type: array
          items:
            $ref: '#/components/schemas/Warning'
          description: Only after a write of values that are past a limit or implausible.
            They are stored.
      required:
      - id
      - pk
      - revision
      - code
      - name
      - model
      - every_days
      - every_km
      - every_hours
      - includes
      - equipment
      - minutes
      - people
      - trade
      - needs_bay
      - tolerance_percent
      - fixed_dates
      - mandatory
      - safety_related
      - instructions
    PackageEdit:
      type: object
      properties:
        code:
          type: string
          maxLength: 60
          minLength: 1
          description: Code.
        name:
          type: string
          maxLength: 200
          nullable: true
          description: Name.
        model:
          type: string
          maxLength: 100
          nullable: true
          description: Model. Empty means every vehicle. A `name` from /models/.
        every_days:
          type: integer
          minimum: 0
          maximum: 36500
          exclusiveMinimum: true
          nullable: true
          description: Interval, days.
        every_km:
          type: number
          minimum: 10
          maximum: 1000000000
          nullable: true
          description: Interval, km.
        every_hours:
          type: number
          minimum: 1
          maximum: 1000000
          nullable: true
          description: Interval, running hours.
        includes:
          type: string
          maxLength: 10000
          nullable: true
          description: Includes. The packages that are done as a part of this one,
            separated by semicolons.
        equipment:
          type: string
          maxLength: 10000
          nullable: true
          description: Inspects. Equipment types, separated by semicolons, or * for
            all.
        minutes:
          type: number
          minimum: 0
          maximum: 527040
          exclusiveMinimum: true
          nullable: true
          description: Labour, minutes. With all that it includes. If left empty,
            the inspection times of its equipment.
        people:
          type: integer
          minimum: 1
          maximum: 100
          nullable: true
          description: People.
        trade:
          type: string
          maxLength: 60
          nullable: true
          description: Trade. Who does the work. Empty means anyone.
        needs_bay:
          type: boolean
          nullable: true
          description: Needs a bay.
        tolerance_percent:
          type: number
          minimum: 0
          maximum: 100
          nullable: true
          description: Tolerance, %. How far past its limit it still counts as on
            time. The plan does not use this room.
        fixed_dates:
          type: boolean
          nullable: true
          description: Fixed dates. The dates run from its first service on record,
            whenever the work was done.
        mandatory:
          type: boolean
          nullable: true
          description: Mandatory. If not, it is a habit, which the plan may replace
            by individual intervals.
        safety_related:
          type: boolean
          nullable: true
          description: Safety-related. When it is overdue, the vehicle is held.
        instructions:
          type: string
          maxLength: 10000
          nullable: true
          description: Instructions. What to do. It is printed on the job card.
        pk:
          type: integer
          description: Ignored, so that a record can be sent back.
        revision:
          type: integer
          description: Ignored, so that a record can be sent back.
        warnings:
          type: array
          items:
            $ref: '#/components/schemas/Warning'
          description: Ignored too.
        id:
          type: string
          nullable: true
          description: One that the server gave, to edit that record.
      additionalProperties: false
    PackageInput:
      allOf:
      - $ref: '#/components/schemas/PackageEdit'
      - type: object
        required:
        - code
    Shift:
      type: object
      properties:
        id:
          type: string
          description: The id that its sender gave, or else one like ~12 from the
            server.
        pk:
          type: integer
          description: Never changes, even if the id does.
        revision:
          type: integer
          description: The depot's revision at which it last changed.
        code:
          type: string
          description: Code. For example day or night.
        starts:
          type: string
          description: Starts.
        ends:
          type: string
          description: Ends. It may pass midnight.
        days:
          type: string
          nullable: true
          description: Days. The days on which it starts, like mon-fri or sat;sun.
            Empty means all.
        bays:
          type: integer
          nullable: true
          description: Bays. Pits and lifts that it can use at once. Empty means unlimited.
        vehicles_needed:
          type: integer
          nullable: true
          description: Vehicles needed. How many must stay on the line meanwhile.
        warnings:
          type: array
          items:
            $ref: '#/components/schemas/Warning'
          description: Only after a write of values that are past a limit or implausible.
            They are stored.
      required:
      - id
      - pk
      - revision
      - code
      - starts
      - ends
      - days
      - bays
      - vehicles_needed
    ShiftEdit:
      type: object
      properties:
        code:
          type: string
          maxLength: 60
          minLength: 1
          description: Code. For example day or night.
        starts:
          type: string
          description: Starts.
        ends:
          type: string
          description: Ends. It may pass midnight.
        days:
          type: string
          maxLength: 200
          nullable: true
          description: Days. The days on which it starts, like mon-fri or sat;sun.
            Empty means all.
        bays:
          type: integer
          minimum: 0
          maximum: 10000
          nullable: true
          description: Bays. Pits and lifts that it can use at once. Empty means unlimited.
        vehicles_needed:
          type: integer
          minimum: 0
          maximum: 1000000
          nullable: true
          description: Vehicles needed. How many must stay on the line meanwhile.
        pk:
          type: integer
          description: Ignored, so that a record can be sent back.
        revision:
          type: integer
          description: Ignored, so that a record can be sent back.
        warnings:
          type: array
          items:
            $ref: '#/components/schemas/Warning'
          description: Ignored too.
        id:
          type: string
          nullable: true
          description: One that the server gave, to edit that record.
      additionalProperties: false
    ShiftInput:
      allOf:
      - $ref: '#/components/schemas/ShiftEdit'
      - type: object
        required:
        - code
        - starts
        - ends
    Crew:
      type: object
      properties:
        id:
          type: string
          description: The id that its sender gave, or else one like ~12 from the
            server.
        pk:
          type: integer
          description: Never changes, even if the id does.
        revision:
          type: integer
          description: The depot's revision at which it last changed.
        shift:
          type: string
          description: Shift. A `code` from /shifts/.
        trade:
          type: string
          description: Trade. As on the equipment and packages, for example electrician.
        people:
          type: number
          description: People.
        warnings:
          type: array
          items:
            $ref: '#/components/schemas/Warning'
          description: Only after a write of values that are past a limit or implausible.
            They are stored.
      required:
      - id
      - pk
      - revision
      - shift
      - trade
      - people
    CrewEdit:
      type: object
      properties:
        shift:
          type: string
          maxLength: 200
          minLength: 1
          description: Shift. A `code` from /shifts/.
        trade:
          type: string
          maxLength: 60
          minLength: 1
          description: Trade. As on the equipment and packages, for example electrician.
        people:
          type: number
          minimum: 0
          maximum: 10000
          description: People.
        pk:
          type: integer
          description: Ignored, so that a record can be sent back.
        revision:
          type: integer
          description: Ignored, so that a record can be sent back.
        warnings:
          type: array
          items:
            $ref: '#/components/schemas/Warning'
          description: Ignored too.
        id:
          type: string
          nullable: true
          description: One that the server gave, to edit that record.
      additionalProperties: false
    CrewInput:
      allOf:
      - $ref: '#/components/schemas/CrewEdit'
      - type: object
        required:
        - shift
        - trade
        - people
    Incident:
      type: object
      properties:
        id:
          type: string
          description: The id that its sender gave, or else one like ~12 from the
            server.
        pk:
          type: integer
          description: Never changes, even if the id does.
        revision:
          type: integer
          description: The depot's revision at which it last changed.
        vehicle:
          type: string
          description: Vehicle. A `number` from /vehicles/.
        equipment:
          type: string
          description: Equipment. A `code` from /equipment/.
        date:
          type: string
          format: date
          description: Date.
        time:
          type: string
          nullable: true
          description: Time. 14:30 or 14:30:05, in the depot's zone unless it carries
            an offset.
        kind:
          type: string
          enum:
          - fault
          - failure
          description: Kind. A fault is found in the depot; a failure stops the vehicle
            on the line.
        position:
          type: integer
          nullable: true
          description: Position. 1, 2 and so on, where the vehicle carries several.
        found_by:
          type: string
          enum:
          - inspection
          - release
          - null
          nullable: true
          description: Found.
        odometer:
          type: number
          nullable: true
          description: Odometer, km.
        downtime_minutes:
          type: number
          nullable: true
          description: Downtime, minutes.
        cause:
          type: string
          nullable: true
          description: Cause. For example operation, design, manufacture or wear.
        remedy:
          type: string
          enum:
          - repair
          - replacement
          - null
          nullable: true
          description: Remedy.
        note:
          type: string
          nullable: true
          description: Note.
        repair_minutes:
          type: number
          nullable: true
          description: Repair, minutes. The part of the downtime spent on the repair
            itself.
        under_repair:
          type: boolean
          nullable: true
          description: Under repair. Holds the vehicle in the depot. Assumed of a
            failure in the last day with no downtime.
        order:
          type: string
          nullable: true
          description: Order number. The work order that it was done under. Several
            records may share one.
        equipment_guessed:
          type: boolean
          nullable: true
          description: Equipment guessed. The equipment was guessed from the note,
            and nobody has confirmed it.
        ended:
          type: string
          nullable: true
          description: Back in service. A time, or a date and time. It gives the downtime,
            and is not stored itself.
        occurrence:
          type: integer
          nullable: true
          description: Occurrence. 2, 3 and so on, for a separate record that is otherwise
            the same as another.
        deferred:
          type: boolean
          nullable: true
          description: Deferred. The vehicle runs, and the defect joins its next visit.
            Giving the remedy closes it.
        route:
          type: string
          nullable: true
          description: Route.
        driver:
          type: string
          nullable: true
          description: Driver.
        warnings:
          type: array
          items:
            $ref: '#/components/schemas/Warning'
          description: Only after a write of values that are past a limit or implausible.
            They are stored.
      required:
      - id
      - pk
      - revision
      - vehicle
      - equipment
      - date
      - time
      - kind
      - position
      - found_by
      - odometer
      - downtime_minutes
      - cause
      - remedy
      - note
      - repair_minutes
      - under_repair
      - order
      - equipment_guessed
      - ended
      - occurrence
      - deferred
      - route
      - driver
    IncidentEdit:
      type: object
      properties:
        vehicle:
          type: string
          maxLength: 40
          minLength: 1
          description: Vehicle. A `number` from /vehicles/.
        equipment:
          type: string
          maxLength: 200
          minLength: 1
          description: Equipment. A `code` from /equipment/.
        date:
          type: string
          description: Date. 2025-03-31, or with the time, as 2025-03-31T14:30:00Z.
            With no zone, it is the depot's.
        time:
          type: string
          nullable: true
          description: Time. 14:30 or 14:30:05, in the depot's zone unless it carries
            an offset.
        kind:
          type: string
          enum:
          - fault
          - failure
          description: Kind. A fault is found in the depot; a failure stops the vehicle
            on the line.
        id:
          type: string
          maxLength: 100
          nullable: true
          description: ID. Your own system's identifier.
        position:
          type: integer
          minimum: 1
          maximum: 200
          nullable: true
          description: Position. 1, 2 and so on, where the vehicle carries several.
        found_by:
          type: string
          enum:
          - inspection
          - release
          - null
          nullable: true
          description: Found.
        odometer:
          type: number
          minimum: 0
          maximum: 1000000000
          nullable: true
          description: Odometer, km.
        downtime_minutes:
          type: number
          minimum: 0
          maximum: 5270400
          nullable: true
          description: Downtime, minutes.
        cause:
          type: string
          maxLength: 200
          nullable: true
          description: Cause. For example operation, design, manufacture or wear.
        remedy:
          type: string
          enum:
          - repair
          - replacement
          - null
          nullable: true
          description: Remedy.
        note:
          type: string
          maxLength: 10000
          nullable: true
          description: Note.
        repair_minutes:
          type: number
          minimum: 0
          maximum: 5270400
          nullable: true
          description: Repair, minutes. The part of the downtime spent on the repair
            itself.
        under_repair:
          type: boolean
          nullable: true
          description: Under repair. Holds the vehicle in the depot. Assumed of a
            failure in the last day with no downtime.
        order:
          type: string
          maxLength: 100
          nullable: true
          description: Order number. The work order that it was done under. Several
            records may share one.
        equipment_guessed:
          type: boolean
          nullable: true
          description: Equipment guessed. The equipment was guessed from the note,
            and nobody has confirmed it.
        ended:
          type: string
          nullable: true
          description: Back in service. A time, or a date and time. It gives the downtime,
            and is not stored itself.
        occurrence:
          type: integer
          minimum: 1
          maximum: 1000000000
          nullable: true
          description: Occurrence. 2, 3 and so on, for a separate record that is otherwise
            the same as another.
        deferred:
          type: boolean
          nullable: true
          description: Deferred. The vehicle runs, and the defect joins its next visit.
            Giving the remedy closes it.
        route:
          type: string
          maxLength: 100
          nullable: true
          description: Route.
        driver:
          type: string
          maxLength: 100
          nullable: true
          description: Driver.
        pk:
          type: integer
          description: Ignored, so that a record can be sent back.
        revision:
          type: integer
          description: Ignored, so that a record can be sent back.
        warnings:
          type: array
          items:
            $ref: '#/components/schemas/Warning'
          description: Ignored too.
      additionalProperties: false
    IncidentInput:
      allOf:
      - $ref: '#/components/schemas/IncidentEdit'
      - type: object
        required:
        - vehicle
        - date
        - kind
        anyOf:
        - required:
          - equipment
        - required:
          - note
    Service:
      type: object
      properties:
        id:
          type: string
          description: The id that its sender gave, or else one like ~12 from the
            server.
        pk:
          type: integer
          description: Never changes, even if the id does.
        revision:
          type: integer
          description: The depot's revision at which it last changed.
        vehicle:
          type: string
          description: Vehicle. A `number` from /vehicles/.
        date:
          type: string
          format: date
          description: Date.
        time:
          type: string
          nullable: true
          description: Time. 14:30 or 14:30:05, in the depot's zone unless it carries
            an offset.
        equipment:
          type: string
          nullable: true
          description: Equipment. Empty means the whole vehicle. A `code` from /equipment/.
        position:
          type: integer
          nullable: true
          description: Position. 1, 2 and so on, where the vehicle carries several.
        action:
          type: string
          enum:
          - inspection
          - adjustment
          - repair
          - replacement
          - removal
          - null
          nullable: true
          description: Action.
        serial:
          type: string
          nullable: true
          description: Serial number. Of the unit fitted or removed.
        odometer:
          type: number
          nullable: true
          description: Odometer, km.
        downtime_minutes:
          type: number
          nullable: true
          description: Downtime, minutes.
        by_condition:
          type: boolean
          nullable: true
          description: By condition. Called for by a reading, not by the calendar.
        note:
          type: string
          nullable: true
          description: Note.
        order:
          type: string
          nullable: true
          description: Order number. The work order that it was done under. Several
            records may share one.
        occurrence:
          type: integer
          nullable: true
          description: Occurrence. 2, 3 and so on, for a separate record that is otherwise
            the same as another.
        package:
          type: string
          nullable: true
          description: Package. The service of the regime that was done. A `code`
            from /packages/.
        done_by:
          type: string
          nullable: true
          description: Done by.
        warnings:
          type: array
          items:
            $ref: '#/components/schemas/Warning'
          description: Only after a write of values that are past a limit or implausible.
            They are stored.
      required:
      - id
      - pk
      - revision
      - vehicle
      - date
      - time
      - equipment
      - position
      - action
      - serial
      - odometer
      - downtime_minutes
      - by_condition
      - note
      - order
      - occurrence
      - package
      - done_by
    ServiceEdit:
      type: object
      properties:
        vehicle:
          type: string
          maxLength: 40
          minLength: 1
          description: Vehicle. A `number` from /vehicles/.
        date:
          type: string
          description: Date. 2025-03-31, or with the time, as 2025-03-31T14:30:00Z.
            With no zone, it is the depot's.
        time:
          type: string
          nullable: true
          description: Time. 14:30 or 14:30:05, in the depot's zone unless it carries
            an offset.
        equipment:
          type: string
          maxLength: 200
          nullable: true
          description: Equipment. Empty means the whole vehicle. A `code` from /equipment/.
        position:
          type: integer
          minimum: 1
          maximum: 200
          nullable: true
          description: Position. 1, 2 and so on, where the vehicle carries several.
        action:
          type: string
          enum:
          - inspection
          - adjustment
          - repair
          - replacement
          - removal
          - null
          nullable: true
          description: Action.
        serial:
          type: string
          maxLength: 60
          nullable: true
          description: Serial number. Of the unit fitted or removed.
        odometer:
          type: number
          minimum: 0
          maximum: 1000000000
          nullable: true
          description: Odometer, km.
        id:
          type: string
          maxLength: 100
          nullable: true
          description: ID. Your own system's identifier.
        downtime_minutes:
          type: number
          minimum: 0
          maximum: 5270400
          nullable: true
          description: Downtime, minutes.
        by_condition:
          type: boolean
          nullable: true
          description: By condition. Called for by a reading, not by the calendar.
        note:
          type: string
          maxLength: 10000
          nullable: true
          description: Note.
        order:
          type: string
          maxLength: 100
          nullable: true
          description: Order number. The work order that it was done under. Several
            records may share one.
        occurrence:
          type: integer
          minimum: 1
          maximum: 1000000000
          nullable: true
          description: Occurrence. 2, 3 and so on, for a separate record that is otherwise
            the same as another.
        package:
          type: string
          maxLength: 200
          nullable: true
          description: Package. The service of the regime that was done. A `code`
            from /packages/.
        done_by:
          type: string
          maxLength: 200
          nullable: true
          description: Done by.
        pk:
          type: integer
          description: Ignored, so that a record can be sent back.
        revision:
          type: integer
          description: Ignored, so that a record can be sent back.
        warnings:
          type: array
          items:
            $ref: '#/components/schemas/Warning'
          description: Ignored too.
      additionalProperties: false
    ServiceInput:
      allOf:
      - $ref: '#/components/schemas/ServiceEdit'
      - type: object
        required:
        - vehicle
        - date
    OdometerReading:
      type: object
      properties:
        id:
          type: string
          description: The id that its sender gave, or else one like ~12 from the
            server.
        pk:
          type: integer
          description: Never changes, even if the id does.
        revision:
          type: integer
          description: The depot's revision at which it last changed.
        vehicle:
          type: string
          description: Vehicle. A `number` from /vehicles/.
        date:
          type: string
          format: date
          description: Date.
        time:
          type: string
          nullable: true
          description: Time. 14:30 or 14:30:05, in the depot's zone unless it carries
            an offset.
        odometer:
          type: number
          nullable: true
          description: Odometer, km.
        new_meter:
          type: boolean
          nullable: true
          description: New meter. The first reading after the meter was changed.
        confirmed:
          type: boolean
          nullable: true
          description: Confirmed. Checked and right, however odd it looks.
        hours:
          type: number
          nullable: true
          description: Running hours. What the hour meter shows. A row may hold this
            alone.
        warnings:
          type: array
          items:
            $ref: '#/components/schemas/Warning'
          description: Only after a write of values that are past a limit or implausible.
            They are stored.
      required:
      - id
      - pk
      - revision
      - vehicle
      - date
      - time
      - odometer
      - new_meter
      - confirmed
      - hours
    OdometerReadingEdit:
      type: object
      properties:
        vehicle:
          type: string
          maxLength: 40
          minLength: 1
          description: Vehicle. A `number` from /vehicles/.
        date:
          type: string
          description: Date. 2025-03-31, or with the time, as 2025-03-31T14:30:00Z.
            With no zone, it is the depot's.
        time:
          type: string
          nullable: true
          description: Time. 14:30 or 14:30:05, in the depot's zone unless it carries
            an offset.
        odometer:
          type: number
          minimum: 0
          maximum: 1000000000
          nullable: true
          description: Odometer, km.
        new_meter:
          type: boolean
          nullable: true
          description: New meter. The first reading after the meter was changed.
        id:
          type: string
          maxLength: 100
          nullable: true
          description: ID. Your own system's identifier.
        confirmed:
          type: boolean
          nullable: true
          description: Confirmed. Checked and right, however odd it looks.
        hours:
          type: number
          minimum: 0
          maximum: 10000000
          nullable: true
          description: Running hours. What the hour meter shows. A row may hold this
            alone.
        pk:
          type: integer
          description: Ignored, so that a record can be sent back.
        revision:
          type: integer
          description: Ignored, so that a record can be sent back.
        warnings:
          type: array
          items:
            $ref: '#/components/schemas/Warning'
          description: Ignored too.
      additionalProperties: false
    OdometerReadingInput:
      allOf:
      - $ref: '#/components/schemas/OdometerReadingEdit'
      - type: object
        required:
        - vehicle
        - date
    Reading:
      type: object
      properties:
        id:
          type: string
          description: The id that its sender gave, or else one like ~12 from the
            server.
        pk:
          type: integer
          description: Never changes, even if the id does.
        revision:
          type: integer
          description: The depot's revision at which it last changed.
        vehicle:
          type: string
          description: Vehicle. A `number` from /vehicles/.
        parameter:
          type: string
          description: Parameter. A `code` from /parameters/.
        date:
          type: string
          format: date
          description: Date.
        time:
          type: string
          nullable: true
          description: Time. 14:30 or 14:30:05, in the depot's zone unless it carries
            an offset.
        position:
          type: integer
          nullable: true
          description: Position. 1, 2 and so on, where the vehicle carries several.
        value:
          type: number
          description: Value.
        confirmed:
          type: boolean
          nullable: true
          description: Confirmed. Checked and right, however odd it looks.
        warnings:
          type: array
          items:
            $ref: '#/components/schemas/Warning'
          description: Only after a write of values that are past a limit or implausible.
            They are stored.
      required:
      - id
      - pk
      - revision
      - vehicle
      - parameter
      - date
      - time
      - position
      - value
      - confirmed
    ReadingEdit:
      type: object
      properties:
        vehicle:
          type: string
          maxLength: 40
          minLength: 1
          description: Vehicle. A `number` from /vehicles/.
        parameter:
          type: string
          maxLength: 200
          minLength: 1
          description: Parameter. A `code` from /parameters/.
        date:
          type: string
          description: Date. 2025-03-31, or with the time, as 2025-03-31T14:30:00Z.
            With no zone, it is the depot's.
        time:
          type: string
          nullable: true
          description: Time. 14:30 or 14:30:05, in the depot's zone unless it carries
            an offset.
        position:
          type: integer
          minimum: 1
          maximum: 200
          nullable: true
          description: Position. 1, 2 and so on, where the vehicle carries several.
        value:
          type: number
          minimum: -1000000000000
          maximum: 1000000000000
          description: Value.
        id:
          type: string
          maxLength: 100
          nullable: true
          description: ID. Your own system's identifier.
        confirmed:
          type: boolean
          nullable: true
          description: Confirmed. Checked and right, however odd it looks.
        pk:
          type: integer
          description: Ignored, so that a record can be sent back.
        revision:
          type: integer
          description: Ignored, so that a record can be sent back.
        warnings:
          type: array
          items:
            $ref: '#/components/schemas/Warning'
          description: Ignored too.
      additionalProperties: false
    ReadingInput:
      allOf:
      - $ref: '#/components/schemas/ReadingEdit'
      - type: object
        required:
        - vehicle
        - parameter
        - date
        - value
    Hold:
      type: object
      properties:
        id:
          type: string
          description: The id that its sender gave, or else one like ~12 from the
            server.
        pk:
          type: integer
          description: Never changes, even if the id does.
        revision:
          type: integer
          description: The depot's revision at which it last changed.
        vehicle:
          type: string
          description: Vehicle. A `number` from /vehicles/.
        date:
          type: string
          format: date
          description: Date.
        time:
          type: string
          nullable: true
          description: Time. 14:30 or 14:30:05, in the depot's zone unless it carries
            an offset.
        reason:
          type: string
          description: Reason. For example an accident or cleaning.
        ended:
          type: string
          nullable: true
          description: Ended. A time, or a date and time. Empty while it lasts.
        warnings:
          type: array
          items:
            $ref: '#/components/schemas/Warning'
          description: Only after a write of values that are past a limit or implausible.
            They are stored.
      required:
      - id
      - pk
      - revision
      - vehicle
      - date
      - time
      - reason
      - ended
    HoldEdit:
      type: object
      properties:
        vehicle:
          type: string
          maxLength: 40
          minLength: 1
          description: Vehicle. A `number` from /vehicles/.
        date:
          type: string
          description: Date. 2025-03-31, or with the time, as 2025-03-31T14:30:00Z.
            With no zone, it is the depot's.
        time:
          type: string
          nullable: true
          description: Time. 14:30 or 14:30:05, in the depot's zone unless it carries
            an offset.
        reason:
          type: string
          maxLength: 200
          minLength: 1
          description: Reason. For example an accident or cleaning.
        ended:
          type: string
          nullable: true
          description: Ended. A time, or a date and time. Empty while it lasts.
        id:
          type: string
          maxLength: 100
          nullable: true
          description: ID. Your own system's identifier.
        pk:
          type: integer
          description: Ignored, so that a record can be sent back.
        revision:
          type: integer
          description: Ignored, so that a record can be sent back.
        warnings:
          type: array
          items:
            $ref: '#/components/schemas/Warning'
          description: Ignored too.
      additionalProperties: false
    HoldInput:
      allOf:
      - $ref: '#/components/schemas/HoldEdit'
      - type: object
        required:
        - vehicle
        - date
        - reason
    Absence:
      type: object
      properties:
        id:
          type: string
          description: The id that its sender gave, or else one like ~12 from the
            server.
        pk:
          type: integer
          description: Never changes, even if the id does.
        revision:
          type: integer
          description: The depot's revision at which it last changed.
        vehicle:
          type: string
          description: Vehicle. A `number` from /vehicles/.
        from:
          type: string
          format: date
          description: Away from.
        until:
          type: string
          format: date
          nullable: true
          description: Away until.
        reason:
          type: string
          nullable: true
          description: Reason. For example overhaul, accident, loan or storage.
        warnings:
          type: array
          items:
            $ref: '#/components/schemas/Warning'
          description: Only after a write of values that are past a limit or implausible.
            They are stored.
      required:
      - id
      - pk
      - revision
      - vehicle
      - from
      - until
      - reason
    AbsenceEdit:
      type: object
      properties:
        vehicle:
          type: string
          maxLength: 40
          minLength: 1
          description: Vehicle. A `number` from /vehicles/.
        from:
          type: string
          format: date
          description: Away from.
        until:
          type: string
          format: date
          nullable: true
          description: Away until. The last day away. Leave it empty until that is
            known.
        reason:
          type: string
          maxLength: 200
          nullable: true
          description: Reason. For example overhaul, accident, loan or storage.
        pk:
          type: integer
          description: Ignored, so that a record can be sent back.
        revision:
          type: integer
          description: Ignored, so that a record can be sent back.
        warnings:
          type: array
          items:
            $ref: '#/components/schemas/Warning'
          description: Ignored too.
        id:
          type: string
          nullable: true
          description: One that the server gave, to edit that record.
      additionalProperties: false
    AbsenceInput:
      allOf:
      - $ref: '#/components/schemas/AbsenceEdit'
      - type: object
        required:
        - vehicle
        - from
    Alert:
      type: object
      properties:
        id:
          type: string
          description: The id that its sender gave, or else one like ~12 from the
            server.
        pk:
          type: integer
          description: Never changes, even if the id does.
        revision:
          type: integer
          description: The depot's revision at which it last changed.
        vehicle:
          type: string
          description: Vehicle. A `number` from /vehicles/.
        code:
          type: string
          description: Code. As the vehicle sends it, such as 1208:3 or P0A80.
        date:
          type: string
          format: date
          description: Date.
        time:
          type: string
          nullable: true
          description: Time. 14:30 or 14:30:05, in the depot's zone unless it carries
            an offset.
        equipment:
          type: string
          nullable: true
          description: Equipment. What the code is about, if known. A `code` from
            /equipment/.
        ended:
          type: string
          nullable: true
          description: 'Cleared. When the code went off: a time, or a date and time.'
        text:
          type: string
          nullable: true
          description: Text.
        warnings:
          type: array
          items:
            $ref: '#/components/schemas/Warning'
          description: Only after a write of values that are past a limit or implausible.
            They are stored.
      required:
      - id
      - pk
      - revision
      - vehicle
      - code
      - date
      - time
      - equipment
      - ended
      - text
    AlertEdit:
      type: object
      properties:
        vehicle:
          type: string
          maxLength: 40
          minLength: 1
          description: Vehicle. A `number` from /vehicles/.
        code:
          type: string
          maxLength: 60
          minLength: 1
          description: Code. As the vehicle sends it, such as 1208:3 or P0A80.
        date:
          type: string
          description: Date. 2025-03-31, or with the time, as 2025-03-31T14:30:00Z.
            With no zone, it is the depot's.
        time:
          type: string
          nullable: true
          description: Time. 14:30 or 14:30:05, in the depot's zone unless it carries
            an offset.
        id:
          type: string
          maxLength: 100
          nullable: true
          description: ID. Your own system's identifier.
        equipment:
          type: string
          maxLength: 200
          nullable: true
          description: Equipment. What the code is about, if known. A `code` from
            /equipment/.
        ended:
          type: string
          nullable: true
          description: 'Cleared. When the code went off: a time, or a date and time.'
        text:
          type: string
          maxLength: 1000
          nullable: true
          description: Text.
        pk:
          type: integer
          description: Ignored, so that a record can be sent back.
        revision:
          type: integer
          description: Ignored, so that a record can be sent back.
        warnings:
          type: array
          items:
            $ref: '#/components/schemas/Warning'
          description: Ignored too.
      additionalProperties: false
    AlertInput:
      allOf:
      - $ref: '#/components/schemas/AlertEdit'
      - type: object
        required:
        - vehicle
        - code
        - date
    AlertRule:
      type: object
      properties:
        id:
          type: string
          description: The id that its sender gave, or else one like ~12 from the
            server.
        pk:
          type: integer
          description: Never changes, even if the id does.
        revision:
          type: integer
          description: The depot's revision at which it last changed.
        code:
          type: string
          description: Code. As the vehicle sends it, such as 1208:3 or P0A80.
        equipment:
          type: string
          nullable: true
          description: Equipment. For noise, empty means every type. A `code` from
            /equipment/.
        verdict:
          type: string
          enum:
          - foretells
          - check
          - noise
          description: Verdict.
        lead_days:
          type: number
          nullable: true
          description: Lead time, days. How long there is for the check. Leave empty
            to let the records decide.
        note:
          type: string
          nullable: true
          description: Note.
        warnings:
          type: array
          items:
            $ref: '#/components/schemas/Warning'
          description: Only after a write of values that are past a limit or implausible.
            They are stored.
      required:
      - id
      - pk
      - revision
      - code
      - equipment
      - verdict
      - lead_days
      - note
    AlertRuleEdit:
      type: object
      properties:
        code:
          type: string
          maxLength: 60
          minLength: 1
          description: Code. As the vehicle sends it, such as 1208:3 or P0A80.
        equipment:
          type: string
          maxLength: 200
          nullable: true
          description: Equipment. For noise, empty means every type. A `code` from
            /equipment/.
        verdict:
          type: string
          enum:
          - foretells
          - check
          - noise
          description: Verdict.
        lead_days:
          type: number
          minimum: 0
          maximum: 28
          nullable: true
          description: Lead time, days. How long there is for the check. Leave empty
            to let the records decide.
        note:
          type: string
          maxLength: 10000
          nullable: true
          description: Note.
        pk:
          type: integer
          description: Ignored, so that a record can be sent back.
        revision:
          type: integer
          description: Ignored, so that a record can be sent back.
        warnings:
          type: array
          items:
            $ref: '#/components/schemas/Warning'
          description: Ignored too.
        id:
          type: string
          nullable: true
          description: One that the server gave, to edit that record.
      additionalProperties: false
    AlertRuleInput:
      allOf:
      - $ref: '#/components/schemas/AlertRuleEdit'
      - type: object
        required:
        - code
        - verdict
    Refusal:
      type: object
      properties:
        index:
          type: integer
          nullable: true
          description: The item's place in the batch, counted from 0.
        field:
          type: string
          nullable: true
        value:
          description: What was sent.
          nullable: true
        reason:
          type: string
      required:
      - index
      - field
      - value
      - reason
    Warning:
      type: object
      properties:
        id:
          type: string
          description: Of the record stored.
        field:
          type: string
        reason:
          type: string
      required:
      - id
      - field
      - reason
    Problem:
      type: object
      properties:
        type:
          type: string
        title:
          type: string
        status:
          type: integer
        detail:
          type: string
        errors:
          type: array
          items:
            $ref: '#/components/schemas/Refusal'
      required:
      - type
      - title
      - status
      - detail
      - errors
    BatchSummary:
      type: object
      properties:
        read:
          type: integer
        added:
          type: integer
        updated:
          type: integer
        unchanged:
          type: integer
        duplicates:
          type: integer
        rejected:
          type: array
          items:
            $ref: '#/components/schemas/Refusal'
        results:
          type: array
          items:
            type: object
            properties:
              id:
                type: string
                nullable: true
              status:
                type: string
                enum:
                - added
                - updated
                - unchanged
                - duplicate
                - rejected
            required:
            - id
            - status
          description: One for each item, in order.
        revision:
          type: integer
          description: A run of this revision or a later one has read the batch.
        warnings:
          type: array
          items:
            $ref: '#/components/schemas/Warning'
          description: Only after a write of values that are past a limit or implausible.
            They are stored.
      required:
      - read
      - added
      - updated
      - unchanged
      - duplicates
      - rejected
      - results
      - revision
    Change:
      type: object
      properties:
        revision:
          type: integer
        kind:
          type: string
          enum:
          - models
          - vehicles
          - equipment
          - fitments
          - parameters
          - packages
          - shifts
          - crews
          - incidents
          - services
          - odometer
          - readings
          - holds
          - absences
          - alert_rules
          - visits
        id:
          type: string
        pk:
          type: integer
        deleted:
          type: boolean
        record:
          type: object
          nullable: true
          description: As its own route now gives it. Null for a deletion.
      required:
      - revision
      - kind
      - id
      - pk
      - deleted
      - record
    Day:
      type: object
      properties:
        date:
          type: string
          format: date
        in_service:
          type: integer
        ready:
          type: integer
          description: How many can go out.
        peak:
          type: integer
          nullable: true
          description: How many the peak needs.
        spare:
          type: integer
          nullable: true
          description: Below zero where the peak is not met.
        ready_vehicles:
          type: array
          items:
            type: string
        away_vehicles:
          type: array
          items:
            type: string
        shifts:
          type: array
          items:
            type: object
            properties:
              shift:
                type: string
              needed:
                type: integer
              ready:
                type: integer
            required:
            - shift
            - needed
            - ready
        exceptions:
          type: array
          items:
            type: object
            properties:
              vehicle:
                type: string
              state:
                type: string
                enum:
                - held
                - workshop
                - released
                description: '`released` goes out all the same.'
              safety:
                type: boolean
                description: Some reason concerns safety equipment.
              reasons:
                type: array
                items:
                  type: object
                  properties:
                    cause:
                      type: string
                      enum:
                      - failure
                      - fault
                      - hold
                      - past_limit
                      - overdue
                      - workshop
                    since:
                      type: string
                      format: date-time
                      nullable: true
                    text:
                      type: string
                  required:
                  - cause
                  - since
                  - text
            required:
            - vehicle
            - state
            - safety
            - reasons
      required:
      - date
      - in_service
      - ready
      - peak
      - spare
      - ready_vehicles
      - away_vehicles
      - shifts
      - exceptions
    Job:
      type: object
      properties:
        id:
          type: integer
          nullable: true
          description: Null in a proposal.
        equipment:
          type: string
          nullable: true
          description: Null for a package.
        package:
          type: string
          nullable: true
        position:
          type: integer
          nullable: true
        action:
          type: string
          enum:
          - inspection
          - adjustment
          - repair
          - replacement
          - removal
          - package
        minutes:
          type: number
        trade:
          type: string
          nullable: true
          description: Null where anyone may do it.
        due_on:
          type: string
          format: date
          nullable: true
        late:
          type: boolean
        reason:
          type: string
        done:
          type: string
          enum:
          - inspection
          - adjustment
          - repair
          - replacement
          - removal
          - package
          - null
          nullable: true
          description: What was done, once it is closed.
        already_logged:
          type: boolean
          description: Closing found it in the log, and wrote no second service.
        incident:
          type: integer
          nullable: true
          description: The `pk` of the open defect that it puts right.
        report:
          type: object
          nullable: true
          description: 'A mechanic''s word: outcome, who, minutes, note and at.'
      required:
      - id
      - equipment
      - package
      - position
      - action
      - minutes
      - trade
      - due_on
      - late
      - reason
      - done
      - already_logged
      - incident
      - report
    Visit:
      type: object
      properties:
        id:
          type: string
          description: A proposal gets a new id when it becomes a work order; the
            old still works.
        vehicle:
          type: string
        date:
          type: string
          format: date
        shift:
          type: string
          nullable: true
          description: Null in a depot with no shifts.
        status:
          type: string
          enum:
          - proposed
          - pinned
          - released
          - closed
          - cancelled
        minutes:
          type: number
          description: With the overhead of the visit.
        revision:
          type: integer
          nullable: true
          description: Null in a proposal.
        released_by:
          type: string
          nullable: true
        released_at:
          type: string
          format: date-time
          nullable: true
        ended_by:
          type: string
          nullable: true
          description: Who closed or cancelled it.
        ended_at:
          type: string
          format: date-time
          nullable: true
        done_on:
          type: string
          format: date
          nullable: true
        note:
          type: string
          nullable: true
        jobs:
          type: array
          items:
            $ref: '#/components/schemas/Job'
        warnings:
          type: array
          items:
            $ref: '#/components/schemas/Warning'
          description: Only after a write of values that are past a limit or implausible.
            They are stored.
      required:
      - id
      - vehicle
      - date
      - shift
      - status
      - minutes
      - revision
      - released_by
      - released_at
      - ended_by
      - ended_at
      - done_on
      - note
      - jobs
    Index:
      type: object
      properties:
        depot:
          type: object
          properties:
            code:
              type: string
            name:
              type: string
            time_zone:
              type: string
            today:
              type: string
              format: date
              description: The day of the analysis.
            revision:
              type: integer
              description: Raised by every write.
            simulated:
              type: boolean
          required:
          - code
          - name
          - time_zone
          - today
          - revision
          - simulated
        token:
          type: object
          properties:
            name:
              type: string
            role:
              type: string
              enum:
              - viewer
              - mechanic
              - dispatcher
              - planner
              - admin
            expires_at:
              type: string
              format: date-time
              nullable: true
          required:
          - name
          - role
          - expires_at
        routes:
          type: object
          additionalProperties:
            type: string
      required:
      - depot
      - token
      - routes
  responses:
    Error400:
      description: The input is refused, and nothing was stored
      content:
        application/problem+json:
          schema:
            $ref: '#/components/schemas/Problem'
    Error401:
      description: The token is missing, unknown, expired or revoked
      content:
        application/problem+json:
          schema:
            $ref: '#/components/schemas/Problem'
    Error403:
      description: The token's role does not allow this
      content:
        application/problem+json:
          schema:
            $ref: '#/components/schemas/Problem'
    Error404:
      description: No such record or page
      content:
        application/problem+json:
          schema:
            $ref: '#/components/schemas/Problem'
    Error409:
      description: The present state does not allow this
      content:
        application/problem+json:
          schema:
            $ref: '#/components/schemas/Problem'
    Error410:
      description: 'The cursor or run is no longer valid: start again'
      content:
        application/problem+json:
          schema:
            $ref: '#/components/schemas/Problem'
    Error411:
      description: The body came without a Content-Length
      content:
        application/problem+json:
          schema:
            $ref: '#/components/schemas/Problem'
    Error413:
      description: The body or the batch is too large
      content:
        application/problem+json:
          schema:
            $ref: '#/components/schemas/Problem'
    Error415:
      description: The body is not application/json
      content:
        application/problem+json:
          schema:
            $ref: '#/components/schemas/Problem'
    Error422:
      description: The Idempotency-Key was used for a different request
      content:
        application/problem+json:
          schema:
            $ref: '#/components/schemas/Problem'
    Error429:
      description: 'Too many requests: wait for Retry-After seconds'
      content:
        application/problem+json:
          schema:
            $ref: '#/components/schemas/Problem'
    Error503:
      description: 'The database is away or busy, or the disk is full: wait for Retry-After
        seconds'
      content:
        application/problem+json:
          schema:
            $ref: '#/components/schemas/Problem'
  securitySchemes:
    token:
      type: http
      scheme: bearer
security:
- token: []
