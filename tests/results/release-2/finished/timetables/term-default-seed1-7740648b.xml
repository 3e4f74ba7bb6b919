<?xml version="1.0" encoding="UTF-8"?>
<solution name="term-30-seed1" runtime="0.2" cores="2" technique="Island model" author="" institution="" country="">
  <class id="1" days="1010000" start="132" weeks="111111101111111" room="1">
    <student id="8"/>
    <student id="17"/>
    <student id="35"/>
  </class>
  <class id="2" days="0001000" start="156" weeks="111111101111111" room="1">
    <student id="8"/>
    <student id="17"/>
    <student id="35"/>
  </class>
  <class id="3" days="0000100" start="96" weeks="111111101111111" room="3">
    <student id="1"/>
    <student id="2"/>
    <student id="3"/>
    <student id="4"/>
    <student id="5"/>
    <student id="7"/>
    <student id="8"/>
    <student id="9"/>
    <student id="10"/>
    <student id="12"/>
    <student id="13"/>
    <student id="14"/>
    <student id="15"/>
    <student id="16"/>
    <student id="17"/>
    <student id="18"/>
    <student id="19"/>
    <student id="20"/>
    <student id="21"/>
    <student id="22"/>
    <student id="23"/>
    <student id="25"/>
    <student id="26"/>
    <student id="27"/>
    <student id="28"/>
    <student id="29"/>
    <student id="30"/>
    <student id="31"/>
    <student id="32"/>
    <student id="33"/>
    <student id="34"/>
    <student id="36"/>
    <student id="37"/>
    <student id="38"/>
    <student id="39"/>
    <student id="40"/>
  </class>
  <class id="4" days="1000000" start="108" weeks="111111101111111" room="5">
    <student id="1"/>
    <student id="2"/>
    <student id="3"/>
    <student id="4"/>
    <student id="5"/>
    <student id="7"/>
    <student id="8"/>
    <student id="9"/>
    <student id="10"/>
    <student id="12"/>
    <student id="13"/>
    <student id="14"/>
    <student id="15"/>
    <student id="16"/>
    <student id="17"/>
    <student id="18"/>
    <student id="19"/>
    <student id="20"/>
    <student id="21"/>
    <student id="22"/>
    <student id="23"/>
    <student id="25"/>
    <student id="26"/>
    <student id="27"/>
    <student id="28"/>
    <student id="29"/>
    <student id="30"/>
    <student id="31"/>
    <student id="32"/>
    <student id="33"/>
    <student id="34"/>
    <student id="36"/>
    <student id="37"/>
    <student id="38"/>
    <student id="39"/>
    <student id="40"/>
  </class>
  <class id="5" days="0101000" start="168" weeks="111111101111111" room="2">
    <student id="6"/>
    <student id="9"/>
    <student id="13"/>
    <student id="34"/>
  </class>
  <class id="6" days="0101000" start="114" weeks="111111101111111" room="4">
    <student id="4"/>
    <student id="6"/>
    <student id="10"/>
    <student id="13"/>
    <student id="24"/>
    <student id="25"/>
    <student id="26"/>
    <student id="30"/>
    <student id="33"/>
    <student id="34"/>
    <student id="35"/>
    <student id="38"/>
  </class>
  <class id="7" days="0010000" start="168" weeks="111111101111111" room="1">
    <student id="4"/>
    <student id="13"/>
    <student id="34"/>
  </class>
  <class id="8" days="0100000" start="132" weeks="111111101111111" room="2">
    <student id="10"/>
    <student id="26"/>
    <student id="30"/>
    <student id="35"/>
  </class>
  <class id="9" days="0010000" start="132" weeks="111111101111111" room="3">
    <student id="6"/>
    <student id="24"/>
    <student id="25"/>
    <student id="33"/>
    <student id="38"/>
  </class>
  <class id="10" days="1010100" start="168" weeks="010101000101010" room="3">
    <student id="8"/>
    <student id="18"/>
    <student id="19"/>
    <student id="20"/>
    <student id="25"/>
    <student id="28"/>
    <student id="36"/>
  </class>
  <class id="11" days="1010100" start="156" weeks="010101000101010" room="4">
    <student id="7"/>
    <student id="12"/>
    <student id="22"/>
    <student id="23"/>
    <student id="31"/>
  </class>
  <class id="12" days="1010100" start="120" weeks="010101000101010" room="4">
    <student id="6"/>
    <student id="26"/>
    <student id="27"/>
    <student id="29"/>
    <student id="37"/>
  </class>
  <class id="13" days="0101000" start="96" weeks="111111101111111" room="4">
    <student id="1"/>
    <student id="2"/>
    <student id="5"/>
    <student id="10"/>
    <student id="12"/>
    <student id="16"/>
    <student id="17"/>
    <student id="23"/>
    <student id="26"/>
    <student id="29"/>
    <student id="30"/>
    <student id="31"/>
    <student id="33"/>
  </class>
  <class id="14" days="0001000" start="144" weeks="111111101111111">
    <student id="23"/>
    <student id="26"/>
    <student id="29"/>
    <student id="31"/>
  </class>
  <class id="15" days="0001000" start="168" weeks="111111101111111" room="3">
    <student id="5"/>
    <student id="10"/>
    <student id="16"/>
    <student id="30"/>
    <student id="33"/>
  </class>
  <class id="16" days="1000000" start="168" weeks="111111101111111" room="4">
    <student id="1"/>
    <student id="12"/>
    <student id="17"/>
  </class>
  <class id="17" days="0010000" start="120" weeks="111111101111111" room="2">
    <student id="2"/>
  </class>
  <class id="18" days="0000100" start="120" weeks="111111101111111" room="3">
    <student id="1"/>
    <student id="14"/>
    <student id="15"/>
    <student id="18"/>
  </class>
  <class id="19" days="0010000" start="96" weeks="111111101111111">
    <student id="1"/>
    <student id="14"/>
    <student id="15"/>
    <student id="18"/>
  </class>
  <class id="20" days="0101000" start="168" weeks="010101000101010" room="4">
    <student id="7"/>
    <student id="11"/>
    <student id="15"/>
    <student id="32"/>
    <student id="38"/>
  </class>
  <class id="21" days="0001000" start="120" weeks="111111101111111" room="1"/>
  <class id="22" days="0000100" start="144" weeks="101010101010101" room="1"/>
  <class id="23" days="1000000" start="144" weeks="111111101111111" room="2"/>
  <class id="24" days="1000000" start="120" weeks="111111101111111" room="2">
    <student id="28"/>
    <student id="36"/>
  </class>
  <class id="25" days="0001000" start="192" weeks="111111101111111" room="4">
    <student id="2"/>
    <student id="4"/>
    <student id="5"/>
    <student id="6"/>
    <student id="7"/>
    <student id="8"/>
    <student id="9"/>
    <student id="10"/>
    <student id="11"/>
    <student id="13"/>
    <student id="14"/>
    <student id="15"/>
    <student id="16"/>
    <student id="18"/>
    <student id="19"/>
    <student id="21"/>
    <student id="22"/>
    <student id="23"/>
    <student id="24"/>
    <student id="25"/>
    <student id="26"/>
    <student id="27"/>
    <student id="28"/>
    <student id="29"/>
    <student id="30"/>
    <student id="31"/>
    <student id="32"/>
    <student id="33"/>
    <student id="34"/>
    <student id="35"/>
    <student id="36"/>
    <student id="37"/>
    <student id="38"/>
    <student id="39"/>
    <student id="40"/>
  </class>
  <class id="26" days="1010000" start="204" weeks="101010101010101" room="5">
    <student id="2"/>
    <student id="3"/>
    <student id="4"/>
    <student id="5"/>
    <student id="6"/>
    <student id="7"/>
    <student id="8"/>
    <student id="9"/>
    <student id="10"/>
    <student id="11"/>
    <student id="12"/>
    <student id="16"/>
    <student id="17"/>
    <student id="18"/>
    <student id="19"/>
    <student id="21"/>
    <student id="23"/>
    <student id="24"/>
    <student id="25"/>
    <student id="26"/>
    <student id="27"/>
    <student id="28"/>
    <student id="29"/>
    <student id="30"/>
    <student id="31"/>
    <student id="33"/>
    <student id="35"/>
    <student id="36"/>
    <student id="37"/>
    <student id="38"/>
    <student id="39"/>
  </class>
  <class id="27" days="0100000" start="168" weeks="010101000101010" room="5">
    <student id="2"/>
    <student id="4"/>
    <student id="5"/>
    <student id="8"/>
    <student id="10"/>
    <student id="18"/>
    <student id="25"/>
    <student id="28"/>
    <student id="30"/>
    <student id="33"/>
    <student id="35"/>
    <student id="36"/>
  </class>
  <class id="28" days="0000100" start="144" weeks="010101000101010" room="3">
    <student id="3"/>
    <student id="6"/>
    <student id="17"/>
    <student id="19"/>
    <student id="21"/>
    <student id="23"/>
    <student id="26"/>
    <student id="27"/>
    <student id="29"/>
    <student id="31"/>
    <student id="37"/>
    <student id="39"/>
  </class>
  <class id="29" days="1000000" start="96" weeks="010101000101010" room="4">
    <student id="7"/>
    <student id="9"/>
    <student id="11"/>
    <student id="12"/>
    <student id="16"/>
    <student id="24"/>
    <student id="38"/>
  </class>
  <class id="30" days="1000000" start="144" weeks="111111101111111" room="3">
    <student id="1"/>
    <student id="13"/>
    <student id="14"/>
    <student id="15"/>
    <student id="20"/>
    <student id="32"/>
    <student id="34"/>
    <student id="40"/>
  </class>
</solution>
