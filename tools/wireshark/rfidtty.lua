-- SPDX-License-Identifier: GPL-2.0-only
--
-- Shows the captures of "rfidctl record" in Wireshark and tshark. Each packet
-- carries its decoded fields, so this knows no reader's wire format.

local MAGIC = "RFID"
local VERSION = 1
local FIXED_LEN = 12
local OPTION_HEAD = 4
local KIND_FRAME, KIND_JUNK, KIND_LOST = 1, 2, 3

local rfid = Proto("rfidtty", "Serial RFID reader (rfidtty)")

local kinds = { [KIND_FRAME] = "frame", [KIND_JUNK] = "junk", [KIND_LOST] = "lost" }
local senders = { [0] = "reader", [1] = "host" }

local fields = {
	version = ProtoField.uint8("rfidtty.version", "Version"),
	kind = ProtoField.uint8("rfidtty.kind", "Kind", base.DEC, kinds),
	from = ProtoField.uint8("rfidtty.from", "From", base.DEC, senders),
	baud = ProtoField.uint32("rfidtty.baud", "Baud"),
	lost = ProtoField.uint64("rfidtty.lost", "Packets lost"),
	protocol = ProtoField.string("rfidtty.protocol", "Protocol"),
	address = ProtoField.uint16("rfidtty.address", "Address"),
	command = ProtoField.uint16("rfidtty.command", "Command", base.HEX),
	command_name = ProtoField.string("rfidtty.command_name", "Command name"),
	status = ProtoField.uint16("rfidtty.status", "Status", base.HEX),
	data = ProtoField.bytes("rfidtty.data", "Data"),
	tag = ProtoField.string("rfidtty.tag", "Tag"),
	antenna = ProtoField.uint8("rfidtty.antenna", "Antenna"),
	rssi = ProtoField.double("rfidtty.rssi_dbm", "RSSI (dBm)"),
	wire = ProtoField.bytes("rfidtty.wire", "Wire bytes"),
}
rfid.fields = fields

local damaged = ProtoExpert.new("rfidtty.damaged", "Damaged header",
	expert.group.MALFORMED, expert.severity.ERROR)
local unknown = ProtoExpert.new("rfidtty.unknown_version", "Unknown version",
	expert.group.UNDECODED, expert.severity.WARN)
rfid.experts = { damaged, unknown }

local function text(range)
	return (range:raw():gsub("[^ -~]", "?"))
end

local function hex(range)
	return range:bytes():tohex()
end

local function number(range)
	return range:uint()
end

local function count(range)
	return range:uint64()
end

local function hundredths(range)
	return range:int() / 100
end

-- By option type. "info" is the format of the value in the packet list.
local options = {
	{ field = "baud", len = 4, value = number },
	{ field = "lost", len = 8, value = count, info = "%s packets lost" },
	{ field = "protocol", value = text },
	{ field = "address", len = 2, value = number },
	{ field = "command", len = 2, value = number, info = "command 0x%04X" },
	{ field = "command_name", value = text, info = "(%s)" },
	{ field = "status", len = 2, value = number, info = "status 0x%02X" },
	{ field = "data" },
	{ field = "tag", value = hex, info = "tag %s" },
	{ field = "antenna", len = 1, value = number, of_tag = true },
	{ field = "rssi", len = 4, value = hundredths, of_tag = true },
}

local function add_option(packet, option, range)
	local tree = option.of_tag and packet.tag or packet.tree

	if not option.value then
		tree:add(fields[option.field], range)
		return
	end

	local value = option.value(range)
	local item = tree:add(fields[option.field], range, value)

	packet[option.field] = option.field == "tag" and item or value
	if option.info then
		table.insert(packet.info, option.info:format(value))
	end
end

-- Returns false if the options do not fill the header exactly.
local function add_options(packet, buffer, header_len)
	local at = FIXED_LEN

	while at + OPTION_HEAD <= header_len do
		local option = options[buffer(at, 2):uint()]
		local len = buffer(at + 2, 2):uint()

		at = at + OPTION_HEAD
		if at + len > header_len then
			return false
		end
		if option and len > 0 and len == (option.len or len) then
			add_option(packet, option, buffer(at, len))
		end
		at = at + len
	end
	return at == header_len
end

function rfid.dissector(buffer, pinfo, root)
	if buffer:len() < FIXED_LEN or buffer(0, 4):raw() ~= MAGIC then
		return 0
	end

	local tree = root:add(rfid, buffer())
	local packet = { tree = tree, info = {} }
	local from = buffer(6, 1):uint()
	local header_len = buffer(10, 2):uint()

	pinfo.cols.protocol = "RFID"
	tree:add(fields.version, buffer(4, 1))
	if buffer(4, 1):uint() ~= VERSION then
		tree:add_proto_expert_info(unknown)
		return buffer:len()
	end
	tree:add(fields.kind, buffer(5, 1))
	tree:add(fields.from, buffer(6, 1))
	if header_len > buffer:len() or not senders[from] or
		not add_options(packet, buffer, header_len) then
		tree:add_proto_expert_info(damaged)
		return buffer:len()
	end
	if header_len < buffer:len() then
		tree:add(fields.wire, buffer(header_len))
	end
	if buffer(5, 1):uint() == KIND_JUNK then
		table.insert(packet.info, ("%d bytes of junk"):format(buffer:len() - header_len))
	end

	pinfo.cols.src = senders[from]
	pinfo.cols.dst = senders[1 - from]
	pinfo.cols.protocol = packet.protocol or "RFID"
	pinfo.cols.info = table.concat(packet.info, " ")
	return buffer:len()
end

DissectorTable.get("wtap_encap"):add((wtap_encaps or wtap).USER0, rfid)
