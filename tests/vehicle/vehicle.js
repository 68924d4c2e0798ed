// A mock autopilot's side of the mission protocol. Its framing is node-mavlink's, not wend's.
'use strict'
const mavlink = require('node-mavlink')
const { common, minimal } = mavlink

const MESSAGES = { ...minimal.REGISTRY, ...common.REGISTRY }
const [ACCEPTED, ERROR, UNSUPPORTED_FRAME, UNSUPPORTED, NO_SPACE] = [0, 1, 2, 3, 4]
const [INVALID_PARAMETER, OUT_OF_SEQUENCE, DENIED, CANCELLED] = [6, 13, 14, 15]
const FIELDS = ['command', 'frame', 'param1', 'param2', 'param3', 'param4', 'x', 'y', 'z', 'current', 'autocontinue']
const HAS_YAW = [16, 21, 22]
const POSITIONED = [16, 17, 19, 21, 22, 195, 5001, 5002, 5003, 5004, 5100]
const MILLISECONDS = { heartbeat: 15, askAgain: 10 }

// `settings` are described in tests/lua/support/vehicle.lua. `transmit` takes the bytes of a frame.
module.exports = class Vehicle {
  constructor (settings, transmit) {
    this.settings = settings
    this.transmit = transmit
    this.ardupilot = settings.autopilot === 'ardupilot'
    this.system = settings.system ?? 1
    this.home = settings.home ?? { latitude: 0, longitude: 0, altitude: 0 }
    this.lists = [[], [], []]
    this.seen = {}
    this.lost = 0
    this.sequence = 0
    this.random = settings.seed ?? 1
    this.input = new mavlink.MavLinkPacketSplitter()
    this.input.pipe(new mavlink.MavLinkPacketParser()).on('data', packet => {
      for (let copies = this.copies(); copies > 0; copies--) this.receive(packet)
    })
    this.timers = [setInterval(() => this.beat(), MILLISECONDS.heartbeat)]
  }

  stop () {
    this.timers.forEach(clearInterval)
    clearTimeout(this.asking)
  }

  chance (share) {
    this.random = this.random * 48271 % 2147483647
    return this.random / 2147483647 < (share ?? 0)
  }

  // How many times a packet arrives, in either direction.
  copies () {
    if (!this.chance(this.settings.loss)) return this.chance(this.settings.repeats) ? 2 : 1
    this.lost++
    return 0
  }

  send (Kind, fields, system = this.system, component = 1) {
    const message = Object.assign(new Kind(), fields)
    const old = this.settings.old_heartbeat && Kind === minimal.Heartbeat
    const protocol = old
      ? new mavlink.MavLinkProtocolV1(system, component)
      : new mavlink.MavLinkProtocolV2(system, component, this.settings.signed ? 1 : 0)
    let bytes = protocol.serialize(message, this.sequence++ & 255)
    if (this.settings.signed && !old) bytes = protocol.sign(bytes, 1, mavlink.MavLinkPacketSignature.key('test'))
    for (let copies = this.copies(); copies > 0; copies--) this.transmit(bytes)
  }

  beat () {
    const autopilot = { ardupilot: 3, px4: 12 }[this.settings.autopilot] ?? 0
    const heartbeat = { type: 2, autopilot, baseMode: this.settings.armed ? 129 : 1, mavlinkVersion: 3 }
    this.send(minimal.Heartbeat, { type: 30, autopilot: 8, mavlinkVersion: 3 }, this.system, 100) // a camera
    this.send(minimal.Heartbeat, heartbeat)
    this.send(common.Attitude, { timeBootMs: 0xFDFE0000 + this.sequence, roll: 0.1 })
    if (this.settings.neighbour) this.send(minimal.Heartbeat, heartbeat, this.settings.neighbour)
    if (this.settings.home && !this.ardupilot) this.send(common.HomePosition, { ...this.home, q: [1, 0, 0, 0] })
  }

  answer (Kind, request, fields) {
    this.send(Kind, { ...request.station, missionType: request.missionType, ...fields })
  }

  acknowledge (request, type) {
    if (type === ACCEPTED && this.settings.no_acknowledgement) return
    this.answer(common.MissionAck, request, { type })
  }

  receive ({ header, payload, protocol }) {
    const Kind = MESSAGES[header.msgid]
    const message = protocol.data(payload, Kind)
    message.station = { targetSystem: header.sysid, targetComponent: header.compid }
    this.seen[Kind.MSG_NAME] = (this.seen[Kind.MSG_NAME] ?? 0) + 1
    if (message.targetSystem === this.system && message.targetComponent === 1) this[Kind.MSG_NAME]?.(message)
  }

  MISSION_COUNT (count) {
    if (count.missionType > 0 && this.settings.no_fence) return this.acknowledge(count, UNSUPPORTED)
    if (count.count > (this.settings.capacity ?? 700)) return this.acknowledge(count, NO_SPACE)
    if (!this.ardupilot && this.upload?.items.length > 0) return this.acknowledge(count, ERROR)
    this.upload = { ...count, items: [] }
    this.finished = null
    this.ask()
  }

  ask () {
    clearTimeout(this.asking)
    const seq = this.upload.items.length
    if (seq === this.settings.silent_from) return
    if (seq === this.settings.cancel_once_at) {
      delete this.settings.cancel_once_at
      return this.end(CANCELLED)
    }
    this.answer(this.ardupilot ? common.MissionRequest : common.MissionRequestInt, this.upload, { seq })
    this.asking = setTimeout(() => this.ask(), MILLISECONDS.askAgain)
  }

  end (result) {
    clearTimeout(this.asking)
    if (result !== null) this.acknowledge(this.upload, result)
    this.upload = null
  }

  MISSION_ACK (acknowledgement) {
    if (acknowledgement.type !== CANCELLED || !this.upload) return
    this.cancelled = true
    this.end(null)
  }

  MISSION_ITEM_INT (item) {
    const upload = this.upload
    if (upload?.missionType !== item.missionType) {
      return this.acknowledge(item, !this.ardupilot && this.finished === item.seq ? ACCEPTED : ERROR)
    }
    if (item.seq !== upload.items.length) return this.ardupilot && this.acknowledge(item, OUT_OF_SEQUENCE)
    const objection = this.objection(item)
    if (objection) return this.end(objection)
    upload.items.push(this.stored(item))
    if (upload.items.length < upload.count) return this.ask()
    this.lists[upload.missionType] = upload.items
    this.finished = item.seq
    this.end(ACCEPTED)
  }

  objection (item) {
    if (item.command === this.settings.unsupported) {
      this.send(common.StatusText, { severity: 4, text: 'Not on this \x1b[2J frame' })
      return UNSUPPORTED
    }
    if (!this.ardupilot) return POSITIONED.includes(item.command) === (item.frame === 2) && UNSUPPORTED_FRAME
    const numbers = [item.param1, item.param2, item.param3, HAS_YAW.includes(item.command) ? 0 : item.param4]
    return numbers.some(Number.isNaN) && INVALID_PARAMETER + numbers.findIndex(Number.isNaN)
  }

  stored (item) {
    const kept = Object.fromEntries(FIELDS.map(field => [field, item[field]]))
    if (this.ardupilot) {
      kept.z = Math.trunc(kept.z * 100) / 100
      if (item.command === 16) Object.assign(kept, { param1: Math.trunc(item.param1), param2: 0, param4: 0 })
      if (item.command === 21) kept.param4 = 1
      if (item.command === 22) kept.param4 = 0
      if (item.frame === 2) kept.frame = 0
      if (item.missionType === 0 && item.seq === 0) {
        Object.assign(kept, { x: this.home.latitude, y: this.home.longitude, z: this.home.altitude / 1000 })
      }
    } else {
      kept.frame = { 0: 5, 3: 6 }[item.frame] ?? item.frame
    }
    const damage = this.settings.damage
    if (damage?.seq === item.seq && (damage.list ?? 0) === item.missionType) kept[damage.field] += damage.by
    return kept
  }

  MISSION_REQUEST_LIST (request) {
    if (request.missionType > 0 && this.settings.no_fence) return this.acknowledge(request, UNSUPPORTED)
    if (this.upload) return this.acknowledge(request, DENIED)
    this.answer(common.MissionCount, request, { count: this.lists[request.missionType].length })
  }

  MISSION_REQUEST_INT (request) {
    this.answer(common.MissionItemInt, request, { ...this.lists[request.missionType][request.seq], seq: request.seq })
  }
}
