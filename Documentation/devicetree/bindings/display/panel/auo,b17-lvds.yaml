# SPDX-License-Identifier: (GPL-2.0-only OR BSD-2-Clause)
%YAML 1.2
---
$id: http://devicetree.org/schemas/display/panel/auo,b17-lvds.yaml#
$schema: http://devicetree.org/meta-schemas/core.yaml#

title: AU Optronics 17-inch dual-channel LVDS panels

maintainers:
  - dri-devel@lists.freedesktop.org

description:
  Notebook panels with 6 bits a colour and two LVDS channels, the first pixel of
  a line on the odd one. The B170 models have CCFL lamps, which need an inverter.
  The B173 models have LEDs with a driver of their own, and pins for its supply,
  PWM and enable. All have an EDID EEPROM with a supply pin of its own.

properties:
  compatible:
    oneOf:
      - enum:
          - auo,b170pw03
          - auo,b170pw04
          - auo,b170uw01
          - auo,b173hw01
          - auo,b173hw02
      - description: A connector that takes any B170 or B173; the EDID tells which.
        const: auo,b17-lvds

  power-supply:
    description: VDD, 3.3 V.

  enable-gpios:
    description: A load switch or buffer that is on exactly while VDD is.

  backlight:
    description: The CCFL inverter, or a device that drives the LED pins.

  pwms:
    description:
      The PWM pin, 100 Hz to 20 kHz. Inverted polarity stands for an inverting
      stage on the way to the panel. Without this, the pin is tied to VDD.
    maxItems: 1

  backlight-enable-gpios:
    description: The LED_EN pin. Without this, it is tied to VDD.
    maxItems: 1

  backlight-supply:
    description: VLED, 6 to 21 V on the B173HW01, and 7 to 21 V on the B173HW02.

  brightness-levels:
    description:
      The duty cycle of each level, as a share of the last value. The values
      never fall. Level 0 is off, and every other gets the panel's least duty
      cycle or more. Without this, 255 levels span the legal duty cycles.
    $ref: /schemas/types.yaml#/definitions/uint32-array
    minItems: 2
    maxItems: 65536

  num-interpolated-steps:
    description: The levels from one value of brightness-levels to the next.
    $ref: /schemas/types.yaml#/definitions/uint32

  max-brightness:
    description:
      The greatest level that may be used, for heat or power. Each level keeps
      its duty cycle.
    $ref: /schemas/types.yaml#/definitions/uint32
    minimum: 1

  default-brightness:
    description:
      The level at which the LEDs first light, unless the bootloader has left them
      on. Without pwms the levels are 0 and 1.
    $ref: /schemas/types.yaml#/definitions/uint32

  default-brightness-level:
    description: The same, as pwm-backlight calls it. It goes before the other.
    $ref: /schemas/types.yaml#/definitions/uint32

  ddc-i2c-bus: true

  edid-supply:
    description: The EEPROM's supply pin. Without this, it is taken to be on VDD.

  auo,transmitter-delay-us:
    description: Has no effect.
    deprecated: true

  data-mapping:
    $ref: /schemas/display/lvds-data-mapping.yaml#/properties/data-mapping

  display-timings:
    description:
      For a board that cannot make the models' usual timings. The first that
      the fitted model takes is used, and the native one is tried first.

  label: true
  panel-timing: true
  port: true
  rotation: true

  ports:
    $ref: /schemas/graph.yaml#/properties/ports

    patternProperties:
      "^port@[01]$":
        $ref: /schemas/graph.yaml#/$defs/port-base
        unevaluatedProperties: false

        properties:
          dual-lvds-odd-pixels:
            description: This is the odd channel.
            type: boolean

          dual-lvds-even-pixels:
            description: This is the even channel.
            type: boolean

          endpoint:
            $ref: /schemas/graph.yaml#/properties/endpoint

        oneOf:
          - required: [dual-lvds-odd-pixels]
          - required: [dual-lvds-even-pixels]

    oneOf:
      - properties:
          port@0:
            type: object
            required: [dual-lvds-odd-pixels]
          port@1:
            type: object
            required: [dual-lvds-even-pixels]
      - properties:
          port@0:
            type: object
            required: [dual-lvds-even-pixels]
          port@1:
            type: object
            required: [dual-lvds-odd-pixels]

    required:
      - port@0
      - port@1

required:
  - compatible
  - power-supply

dependencies:
  brightness-levels: [pwms]
  edid-supply: [ddc-i2c-bus]
  num-interpolated-steps: [brightness-levels]

oneOf:
  - required: [port]
  - required: [ports]

allOf:
  - $ref: panel-common.yaml#

  - if:
      properties:
        compatible:
          pattern: '^auo,b17'
    then:
      properties:
        data-mapping:
          description:
            JEIDA-24 is for a transmitter that has no 18-bit mode. Its fourth
            pair is left unwired.
          enum:
            - jeida-18
            - jeida-24
          default: jeida-18

  - if:
      properties:
        compatible:
          enum:
            - auo,b170pw03
            - auo,b170pw04
            - auo,b170uw01
    then:
      properties:
        pwms: false
        backlight-enable-gpios: false
        backlight-supply: false

  - if:
      properties:
        compatible:
          const: auo,b17-lvds
    then:
      required:
        - ddc-i2c-bus

  - if:
      required:
        - backlight
    then:
      properties:
        pwms: false
        backlight-enable-gpios: false

  - if:
      anyOf:
        - required: [default-brightness]
        - required: [default-brightness-level]
        - required: [max-brightness]
    then:
      anyOf:
        - required: [brightness-levels]
        - required: [pwms]
          properties:
            default-brightness:
              maximum: 255
            default-brightness-level:
              maximum: 255
            max-brightness:
              maximum: 255
        - required: [backlight-enable-gpios]
          properties:
            default-brightness:
              maximum: 1
            default-brightness-level:
              maximum: 1
            max-brightness:
              maximum: 1

  - if:
      required:
        - backlight-supply
    then:
      anyOf:
        - required: [backlight]
        - required: [pwms]
        - required: [backlight-enable-gpios]

additionalProperties: false

examples:
  - |
    // A CCFL model behind a transmitter that is strapped for two channels
    panel {
        compatible = "auo,b170pw03";
        power-supply = <&panel_vdd>;
        backlight = <&inverter>;

        port {
            endpoint {
                remote-endpoint = <&lvds_out>;
            };
        };
    };

  - |
    // An LED model, with its backlight pins and its EEPROM
    #include <dt-bindings/gpio/gpio.h>

    panel {
        compatible = "auo,b173hw01";
        power-supply = <&panel_vdd>;
        backlight-supply = <&panel_vled>;
        pwms = <&pwm 0 1000000 0>;
        backlight-enable-gpios = <&gpio 5 GPIO_ACTIVE_HIGH>;
        ddc-i2c-bus = <&i2c>;
        edid-supply = <&vcc_3v3>;

        ports {
            #address-cells = <1>;
            #size-cells = <0>;

            port@0 {
                reg = <0>;
                dual-lvds-odd-pixels;

                endpoint {
                    remote-endpoint = <&lvds_out_a>;
                };
            };

            port@1 {
                reg = <1>;
                dual-lvds-even-pixels;

                endpoint {
                    remote-endpoint = <&lvds_out_b>;
                };
            };
        };
    };
