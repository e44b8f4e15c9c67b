show_image:
  target: &walls
    entity:
      integration: led_wall
      domain: media_player
  fields:
    media:
      example: media-source://media_source/local/photo.jpg
      selector:
        media:
          accept: [image/*, video/*, directory]
    source:
      selector:
        entity:
          domain: [camera, image, media_player]
    fit: &fit
      default: contain
      selector:
        select:
          translation_key: fit
          options: [contain, cover, stretch, center]
    background: &color
      selector:
        color_rgb:
    caption: &caption
      example: Someone is at the door
      selector:
        text:
    slideshow:
      collapsed: true
      fields:
        interval:
          default: 10
          selector:
            number: { min: 1, max: 86400, mode: box, unit_of_measurement: s }
        shuffle:
          selector:
            boolean:
    notification: &notification
      fields:
        duration:
          example: 30
          selector:
            number: { min: 1, max: 86400, mode: box, unit_of_measurement: s }
        interrupt:
          selector:
            boolean:
        wake:
          selector:
            boolean:

show_camera:
  target: *walls
  fields:
    source:
      required: true
      selector:
        entity:
          domain: camera
    fit: *fit
    background: *color
    caption: *caption
    notification: *notification

show_text:
  target: *walls
  fields:
    message:
      required: true
      example: Open until 8
      selector:
        text:
          multiline: true
    color: *color
    background: *color
    icon:
      example: mdi:store
      selector:
        icon:
    style:
      collapsed: true
      fields:
        size:
          selector:
            number: { min: 4, max: 1024, mode: box, unit_of_measurement: px }
        font:
          example: bold
          selector:
            text:
        scroll:
          default: auto
          selector:
            select:
              translation_key: scroll
              options: [auto, always, never]
        speed:
          selector:
            number: { min: 1, max: 2000, mode: box, unit_of_measurement: px/s }
    notification: *notification

draw:
  target: *walls
  fields:
    payload:
      required: true
      example: '[{"type": "text", "value": "Hello", "x": 2, "y": 2, "size": 16}]'
      selector:
        object:
    background: *color
    rotate:
      selector:
        select:
          options: ["0", "90", "180", "270"]
    dry-run:
      selector:
        boolean:
    e_paper:
      collapsed: true
      fields:
        ttl:
          selector:
            text:
        dither:
          selector:
            text:
    notification: *notification

clear:
  target: *walls

dismiss:
  target: *walls

set_brightness:
  target:
    entity:
      integration: led_wall
      domain: light
  fields:
    brightness_pct:
      required: true
      example: 10
      selector:
        number: { min: 1, max: 100, unit_of_measurement: "%" }
    transition:
      selector:
        number: { min: 0, max: 6553, mode: box, unit_of_measurement: s }
    only_dim:
      default: false
      selector:
        boolean:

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

set_controller_id:
  fields:
    device_id:
      required: true
      selector:
        device:
          filter:
            integration: led_wall
            manufacturer: TeleCortex
    controller_id:
      required: true
      example: 1
      selector:
        number: { min: 0, max: 32767, mode: box }
