# SPDX-License-Identifier: (GPL-2.0-only OR BSD-2-Clause)
%YAML 1.2
---
$id: http://devicetree.org/schemas/display/panel/panel-lvds-sequenced.yaml#
$schema: http://devicetree.org/meta-schemas/core.yaml#

title: LVDS panel with its power sequence in its node

maintainers:
  - dri-devel@lists.freedesktop.org

description:
  Any LVDS panel that is switched on in the order VDD, video, VLED, PWM,
  backlight, and off in the reverse. This is a panel-lvds node with one more
  child, which has the limits from the datasheet. It is for the out-of-tree
  module alone, as the kernel's bindings do not describe power sequences.

properties:
  compatible:
    const: panel-lvds-sequenced

  label:
    description: The model, as messages and the checkers name it.

  data-mapping:
    enum:
      - jeida-18
      - jeida-24
      - vesa-24

  data-mirror:
    description: Each pair sends its bits in the reverse order.
    type: boolean

  power-supply:
    description: VDD.

  enable-gpios:
    description: A load switch or buffer that is on exactly while VDD is.

  backlight:
    description: An inverter, or a device that drives the LED pins.

  pwms:
    description:
      The PWM pin. Inverted polarity stands for an inverting stage on the way
      to the panel. Without this, the pin is tied to VDD.
    maxItems: 1

  backlight-enable-gpios:
    description: The LED_EN pin. Without this, it is tied to VDD.
    maxItems: 1

  backlight-supply:
    description: VLED.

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

  edid-supply:
    description: The EEPROM's supply pin. Without this, it is taken to be on VDD.

  ddc-i2c-bus: true
  height-mm: true
  panel-timing: true
  port: true
  rotation: true
  width-mm: true

  ports:
    $ref: /schemas/graph.yaml#/properties/ports

    patternProperties:
      "^port@[01]$":
        $ref: /schemas/graph.yaml#/$defs/port-base
        unevaluatedProperties: false

        properties:
          dual-lvds-odd-pixels:
            description: This is the odd channel of two.
            type: boolean

          dual-lvds-even-pixels:
            description: This is the even channel of two.
            type: boolean

          endpoint:
            $ref: /schemas/graph.yaml#/properties/endpoint

    required:
      - port@0

  datasheet:
    description:
      Each figure is its least value, and then its greatest if it has one. A
      limit that is left out is no limit. An interval counts from when its rail
      has risen or fallen.
    type: object
    additionalProperties: false

    properties:
      lvds-channels:
        description: With 2, one has the odd pixels and the other the even ones.
        $ref: /schemas/types.yaml#/definitions/uint32
        enum: [1, 2]

      vdd-microvolt:
        description: VDD's voltage.
        minItems: 1
        maxItems: 2

      clock-hz:
        description: The pixel clock, for all channels together.
        minItems: 1
        maxItems: 2

      htotal:
        description: The pixels of a line, for all channels together.
        $ref: /schemas/types.yaml#/definitions/uint32-array
        minItems: 1
        maxItems: 2

      vtotal:
        description: The lines of a frame.
        $ref: /schemas/types.yaml#/definitions/uint32-array
        minItems: 1
        maxItems: 2

      frame-rate-hz:
        description: The frame rate.
        minItems: 1
        maxItems: 2

      vdd-rise-us:
        description: VDD's rise.
        minItems: 2
        maxItems: 2
        items:
          maximum: 10000000

      vdd-to-video-us:
        description: From VDD to the start of the video.
        minItems: 1
        maxItems: 2
        items:
          maximum: 10000000

      video-to-backlight-us:
        description: From there to backlight on.
        maximum: 10000000

      backlight-to-video-off-us:
        description: From backlight off to the end of the video.
        maximum: 10000000

      video-to-vdd-off-us:
        description: From there to VDD off.
        minItems: 1
        maxItems: 2
        items:
          maximum: 10000000

      vdd-fall-us:
        description: VDD's fall.
        minItems: 2
        maxItems: 2
        items:
          maximum: 10000000

      vdd-off-time-us:
        description: From VDD off to VDD on again.
        maximum: 10000000

      pwm-hz:
        description: The PWM's frequency. It says that the panel has an LED driver.
        minItems: 1
        maxItems: 2

      pwm-min-percent:
        description: The PWM's least duty cycle.
        minItems: 1
        maxItems: 2
        items:
          maximum: 100

      vled-microvolt:
        description: VLED's voltage.
        minItems: 1
        maxItems: 2

      vled-rise-us:
        description: VLED's rise.
        minItems: 2
        maxItems: 2
        items:
          maximum: 10000000

      vled-to-pwm-us:
        description: From VLED to the start of the PWM.
        minItems: 1
        maxItems: 2
        items:
          maximum: 10000000

      pwm-to-backlight-us:
        description: From there to backlight on.
        minItems: 1
        maxItems: 2
        items:
          maximum: 10000000

      backlight-to-pwm-off-us:
        description: From backlight off to the end of the PWM.
        minItems: 1
        maxItems: 2
        items:
          maximum: 10000000

      pwm-to-vled-off-us:
        description: From there to VLED off.
        minItems: 1
        maxItems: 2
        items:
          maximum: 10000000

    required:
      - lvds-channels
      - vdd-rise-us
      - vdd-to-video-us
      - video-to-backlight-us
      - backlight-to-video-off-us
      - video-to-vdd-off-us
      - vdd-fall-us
      - vdd-off-time-us

    dependencies:
      pwm-min-percent: [pwm-hz]
      vled-microvolt: [pwm-hz]
      vled-rise-us: [pwm-hz]
      vled-to-pwm-us: [pwm-hz]
      pwm-to-backlight-us: [pwm-hz]
      backlight-to-pwm-off-us: [pwm-hz]
      pwm-to-vled-off-us: [pwm-hz]

required:
  - compatible
  - power-supply
  - data-mapping
  - width-mm
  - height-mm
  - panel-timing
  - datasheet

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
      required:
        - backlight
    then:
      properties:
        pwms: false
        backlight-enable-gpios: false

  - if:
      anyOf:
        - required: [pwms]
        - required: [backlight-enable-gpios]
        - required: [backlight-supply]
    then:
      properties:
        datasheet:
          required:
            - pwm-hz

additionalProperties: false

examples:
  - |
    panel {
        compatible = "panel-lvds-sequenced";
        label = "HV150UX1-100";
        power-supply = <&panel_vdd>;
        backlight = <&inverter>;
        width-mm = <305>;
        height-mm = <228>;
        data-mapping = "jeida-18";

        // The datasheet prints no porches. These are VESA's.
        panel-timing {
            clock-frequency = <162000000>;
            hactive = <1600>;
            hfront-porch = <64>;
            hsync-len = <192>;
            hback-porch = <304>;
            vactive = <1200>;
            vfront-porch = <1>;
            vsync-len = <3>;
            vback-porch = <46>;
        };

        datasheet {
            lvds-channels = <2>;
            vdd-microvolt = <3000000 3600000>;
            clock-hz = <94500000 170000000>;
            frame-rate-hz = <35 63>;

            vdd-rise-us = <0 10000>;
            vdd-to-video-us = <0 50000>;
            video-to-backlight-us = <200000>;
            backlight-to-video-off-us = <0>;
            video-to-vdd-off-us = <0>;
            vdd-fall-us = <0 10000>;
            vdd-off-time-us = <150000>;
        };

        port {
            endpoint {
                remote-endpoint = <&lvds_out>;
            };
        };
    };
