<?xml version="1.0" encoding="UTF-8"?>
<mime-info xmlns="http://www.freedesktop.org/standards/shared-mime-info">
  <mime-type type="application/x-trama">
    <comment>Measured material</comment>
    <icon name="trama"/>
    <glob pattern="*.trama"/>
    <magic><match type="string" offset="0" value="\x89TRAMA\r\n"/></magic>
  </mime-type>
</mime-info>
