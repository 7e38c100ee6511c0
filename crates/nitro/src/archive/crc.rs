//! The CRC of ROM headers and banners.

/// CRC-16/MODBUS. It only ever covers a few kilobytes, so it needs no table.
pub(crate) fn crc16(bytes: &[u8]) -> u16 {
    let shift = |crc: u16, _| crc >> 1 ^ if crc & 1 == 1 { 0xA001 } else { 0 };
    bytes.iter().fold(0xFFFF, |crc, &byte| (0..8).fold(crc ^ u16::from(byte), shift))
}

#[test]
fn the_standard_check_value_comes_out() {
    assert_eq!(crc16(b"123456789"), 0x4B37);
}
