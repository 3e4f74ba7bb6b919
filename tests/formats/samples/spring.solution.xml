<?xml version="1.0" encoding="UTF-8"?>
<solution name="spring-term" runtime="2.5" cores="4" technique="Island model" author="" institution="" country="">
  <class id="1" days="01010" start="114" weeks="111" room="hall">
    <student id="a"/>
    <student id="b"/>
  </class>
  <class id="2" days="00001" start="96" weeks="101" room="lab">
    <student id="b"/>
  </class>
  <class id="3" days="00010" start="168" weeks="011" room="lab">
    <student id="a"/>
  </class>
  <class id="4" days="10100" start="102" weeks="111">
    <student id="a"/>
  </class>
</solution>
