show_image:
  target:
    entity:
      integration: led_wall
      domain: camera
  fields:
    media:
      selector:
        text:
    source:
      selector:
        entity:
          domain: [camera, image]
    fit:
      default: contain
      selector:
        select:
          translation_key: fit
          options: [contain, cover, stretch, center]

set_auto_brightness_curve:
  fields:
    device_id: &controller
      required: true
      selector:
        device:
          filter:
            integration: led_wall
          entity:
            domain: binary_sensor
            device_class: connectivity
    min_lux:
      required: true
      example: 20
      selector: &lux
        number: { min: 0, max: 65534, mode: box, unit_of_measurement: lx }
    max_lux:
      required: true
      example: 12000
      selector: *lux
    min_brightness:
      required: true
      example: 15
      selector: &brightness
        number: { min: 1, max: 255 }
    max_brightness:
      required: true
      example: 230
      selector: *brightness
    steps:
      default: 10
      selector:
        number: { min: 1, max: 254, mode: box }

set_input_resolution:
  fields:
    device_id: *controller
    width:
      required: true
      example: 1920
      selector: &side
        number: { min: 64, max: 3840, mode: box, unit_of_measurement: px }
    height:
      required: true
      example: 1080
      selector: *side
    refresh_rate:
      default: 60
      selector:
        number: { min: 24, max: 120, mode: box, unit_of_measurement: Hz }
    confirm: &confirm
      required: true
      default: false
      selector:
        boolean:

factory_reset:
  fields:
    device_id: *controller
    confirm: *confirm
