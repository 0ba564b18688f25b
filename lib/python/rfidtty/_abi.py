# SPDX-License-Identifier: LGPL-2.1-or-later
"""Structures and constants, named as in the C headers but for "RFID_"."""
from ctypes import (Structure, c_char, c_int32, c_uint8 as u8, c_uint16 as u16,
                    c_uint32 as u32, c_uint64 as u64)

ID_MAX = 62
NAME_SIZE = 64
ID_GRANTS_MAX = 64
DOORS_MAX = 32
TEXT_SIZE = 2049
ADDRESS_ANY = -1
OPEN_WRITE = 0x1

RECORD_LOST = 0
RECORD_READ = 2
RECORD_ARRIVE = 3
RECORD_DEPART = 4
RECORD_GATE = 5
RECORD_INPUT = 6
RECORD_DEVICE = 7

HAS_ADDRESS = 0x1
HAS_ANTENNA = 0x2
HAS_RSSI = 0x4
HAS_RSSI_RAW = 0x8
HAS_PC = 0x10
HAS_TID = 0x20
HAS_FREQUENCY = 0x40
HAS_READ_COUNT = 0x800
HAS_SUB_ANTENNA = 0x1000
HAS_ID = 0x8000
HAS_ALARM = 0x10000
HAS_UID = 0x80000

TAG_STORED = 0x1
GATE_FIRED = 0x1
GATE_RELEASE = 0x2
COMMAND_HAS_ADDRESS = 0x1
INFO_SCANNING = 0x1
INFO_SILENT = 0x2

DOOR_IS_UNLOCKED = 0x1
DOOR_IS_OPEN = 0x2
DOOR_IS_CLOSED = 0x4
DOOR_IS_FORCED_OPEN = 0x8
DOOR_IS_HELD_OPEN = 0x10
DOOR_IS_SILENT = 0x20
DOOR_IS_FAULTY = 0x40

FIELD_NUMBER = 0
FIELD_CHOICE = 1
FIELD_TEXT = 3
FIELD_IPV4 = 4
FIELD_MAC = 5
FIELD_FLAG_REPEATS = 0x1


class rfid_record(Structure):
    _fields_ = [("size", u16), ("type", u16), ("device", u32), ("seq", u64),
                ("type_seq", u64), ("time_ns", u64)]


class rfid_lost_record(Structure):
    _fields_ = [("header", rfid_record), ("count", u64)]


class rfid_id(Structure):
    _fields_ = [("len", u8), ("reserved", u8), ("bytes", u8 * ID_MAX)]

    def hex(self) -> str:
        return bytes(self.bytes)[:self.len].hex().upper()


class rfid_tag(Structure):
    _fields_ = [
        ("fields", u32), ("address", u16), ("air", u8), ("antenna", u8),
        ("rssi_mbm", c_int32), ("rssi_raw", u32), ("pc", u16), ("channel", u8),
        ("phase", u8), ("frequency_khz", u32), ("reader_time_us", u64),
        ("reader_seq", u32), ("read_count", u32), ("sub_antenna", u8),
        ("eas", u8), ("dsfid", u8), ("flags", u8), ("wide_phase", u32),
        ("reserved", u32 * 2), ("id", rfid_id), ("tid", rfid_id)]


class rfid_tag_record(Structure):
    _fields_ = [("header", rfid_record), ("tag", rfid_tag)]


class rfid_visit(Structure):
    _fields_ = [
        ("fields", u32), ("address", u16), ("air", u8), ("direction", u8),
        ("first_antenna", u8), ("last_antenna", u8), ("reason", u8),
        ("padding", u8), ("peak_rssi_mbm", c_int32), ("peak_rssi_raw", u32),
        ("reserved", u32 * 3), ("reads", u64), ("first_ns", u64),
        ("last_ns", u64), ("peak_ns", u64), ("id", rfid_id)]


class rfid_visit_record(Structure):
    _fields_ = [("header", rfid_record), ("visit", rfid_visit)]


class rfid_gate_event(Structure):
    _fields_ = [
        ("fields", u32), ("address", u16), ("antenna", u8), ("source", u8),
        ("decision", u8), ("direction", u8), ("alarm", u8), ("flags", u8),
        ("inputs", u8), ("relay", u8), ("error", u16), ("reader_time_us", u64),
        ("decided_ns", u64), ("uid", u32), ("denial", u8), ("action", u8),
        ("reserved", u8 * 2), ("id", rfid_id)]


class rfid_gate_record(Structure):
    _fields_ = [("header", rfid_record), ("gate", rfid_gate_event)]


class rfid_input(Structure):
    _fields_ = [("fields", u32), ("address", u16), ("port", u8), ("level", u8),
                ("reader_time_us", u64), ("reserved", u32 * 2)]


class rfid_input_record(Structure):
    _fields_ = [("header", rfid_record), ("input", rfid_input)]


class rfid_device_record(Structure):
    _fields_ = [
        ("header", rfid_record), ("protocol", u16), ("state", u16),
        ("fields", u32), ("address", u16), ("reserved", u16 * 3),
        ("tty", c_char * NAME_SIZE), ("name", c_char * NAME_SIZE)]


class rfid_kept(Structure):
    _fields_ = [("position", u64), ("real_ns", u64)]


class rfid_info(Structure):
    _fields_ = [
        ("device", u32), ("protocol", u16), ("flags", u16), ("baud", u32),
        ("timeout_ms", u32), ("select", u32), ("queue_size", u32),
        ("reserved", u32 * 10), ("tty", c_char * NAME_SIZE),
        ("name", c_char * NAME_SIZE)]


class rfid_gate_config(Structure):
    _fields_ = [
        ("mode", u32), ("relay", u32), ("pulse_ms", u32), ("list_ids", u32),
        ("list_prefixes", u32), ("reserved", u32 * 7)]


class rfid_grant(Structure):
    _fields_ = [("from", u32), ("until", u32), ("hours", u16), ("doors", u16)]


class rfid_list_entry(Structure):
    _fields_ = [("id", rfid_id), ("prefix_bits", u16), ("grant_count", u16),
                ("grants", rfid_grant * ID_GRANTS_MAX)]


class rfid_door_wiring(Structure):
    _fields_ = [
        ("flags", u16), ("address", u16), ("exit_input", u8),
        ("contact_input", u8), ("polarity", u16), ("held_ms", u32),
        ("reserved", u32 * 5)]


class rfid_door_status(Structure):
    _fields_ = [("wiring", rfid_door_wiring), ("mode", u32), ("state", u32),
                ("reserved", u32 * 2)]


class rfid_doors(Structure):
    _fields_ = [
        ("list_loaded_ns", u64), ("list_flags", u32), ("clock_from", u32),
        ("clock_until", u32), ("count", u32), ("reserved", u32 * 10),
        ("doors", rfid_door_status * DOORS_MAX)]
