<?xml version="1.0" encoding="UTF-8"?>
<problem name="term-30-seed1" nrDays="7" slotsPerDay="288" nrWeeks="15">
  <optimization time="2" room="1" distribution="10" student="5"/>
  <rooms>
    <room id="1" capacity="10">
      <unavailable days="0100000" start="120" length="48" weeks="111111101111111"/>
      <unavailable days="0010000" start="156" length="12" weeks="111111101111111"/>
    </room>
    <room id="2" capacity="10">
      <unavailable days="0010000" start="180" length="48" weeks="100000000000000"/>
    </room>
    <room id="3" capacity="10">
    </room>
    <room id="4" capacity="15">
    </room>
    <room id="5" capacity="43">
      <unavailable days="0100000" start="108" length="12" weeks="000010000000000"/>
      <unavailable days="0100000" start="144" length="24" weeks="111111101111111"/>
    </room>
  </rooms>
  <courses>
    <course id="1">
      <config id="1">
        <subpart id="1">
          <class id="1" limit="4">
            <room id="1" penalty="0"/>
            <room id="2" penalty="0"/>
            <room id="3" penalty="0"/>
            <room id="4" penalty="1"/>
            <room id="5" penalty="1"/>
            <time days="1010000" start="96" length="15" weeks="111111101111111" penalty="1"/>
            <time days="1010000" start="114" length="15" weeks="111111101111111" penalty="0"/>
            <time days="1010000" start="132" length="15" weeks="111111101111111" penalty="0"/>
            <time days="1010000" start="150" length="15" weeks="111111101111111" penalty="1"/>
            <time days="1010000" start="168" length="15" weeks="111111101111111" penalty="2"/>
            <time days="1010000" start="186" length="15" weeks="111111101111111" penalty="2"/>
            <time days="1010000" start="204" length="15" weeks="111111101111111" penalty="3"/>
            <time days="0101000" start="96" length="15" weeks="111111101111111" penalty="1"/>
            <time days="0101000" start="114" length="15" weeks="111111101111111" penalty="0"/>
            <time days="0101000" start="132" length="15" weeks="111111101111111" penalty="0"/>
            <time days="0101000" start="150" length="15" weeks="111111101111111" penalty="1"/>
            <time days="0101000" start="168" length="15" weeks="111111101111111" penalty="2"/>
            <time days="0101000" start="204" length="15" weeks="111111101111111" penalty="3"/>
          </class>
        </subpart>
        <subpart id="2">
          <class id="2" limit="4">
            <room id="1" penalty="0"/>
            <time days="1000000" start="96" length="10" weeks="111111101111111" penalty="2"/>
            <time days="1000000" start="108" length="10" weeks="111111101111111" penalty="2"/>
            <time days="1000000" start="120" length="10" weeks="111111101111111" penalty="1"/>
            <time days="1000000" start="132" length="10" weeks="111111101111111" penalty="1"/>
            <time days="1000000" start="144" length="10" weeks="111111101111111" penalty="0"/>
            <time days="1000000" start="156" length="10" weeks="111111101111111" penalty="0"/>
            <time days="1000000" start="168" length="10" weeks="111111101111111" penalty="0"/>
            <time days="1000000" start="180" length="10" weeks="111111101111111" penalty="1"/>
            <time days="1000000" start="192" length="10" weeks="111111101111111" penalty="1"/>
            <time days="1000000" start="204" length="10" weeks="111111101111111" penalty="2"/>
            <time days="1000000" start="216" length="10" weeks="111111101111111" penalty="2"/>
            <time days="0100000" start="96" length="10" weeks="111111101111111" penalty="2"/>
            <time days="0100000" start="108" length="10" weeks="111111101111111" penalty="2"/>
            <time days="0100000" start="120" length="10" weeks="111111101111111" penalty="1"/>
            <time days="0100000" start="132" length="10" weeks="111111101111111" penalty="1"/>
            <time days="0100000" start="144" length="10" weeks="111111101111111" penalty="0"/>
            <time days="0100000" start="156" length="10" weeks="111111101111111" penalty="0"/>
            <time days="0100000" start="168" length="10" weeks="111111101111111" penalty="0"/>
            <time days="0100000" start="180" length="10" weeks="111111101111111" penalty="1"/>
            <time days="0100000" start="192" length="10" weeks="111111101111111" penalty="1"/>
            <time days="0100000" start="204" length="10" weeks="111111101111111" penalty="2"/>
            <time days="0100000" start="216" length="10" weeks="111111101111111" penalty="2"/>
            <time days="0010000" start="96" length="10" weeks="111111101111111" penalty="4"/>
            <time days="0010000" start="108" length="10" weeks="111111101111111" penalty="4"/>
            <time days="0010000" start="120" length="10" weeks="111111101111111" penalty="3"/>
            <time days="0010000" start="132" length="10" weeks="111111101111111" penalty="3"/>
            <time days="0010000" start="144" length="10" weeks="111111101111111" penalty="2"/>
            <time days="0010000" start="156" length="10" weeks="111111101111111" penalty="2"/>
            <time days="0010000" start="168" length="10" weeks="111111101111111" penalty="2"/>
            <time days="0010000" start="180" length="10" weeks="111111101111111" penalty="3"/>
            <time days="0010000" start="192" length="10" weeks="111111101111111" penalty="3"/>
            <time days="0010000" start="204" length="10" weeks="111111101111111" penalty="4"/>
            <time days="0010000" start="216" length="10" weeks="111111101111111" penalty="4"/>
            <time days="0001000" start="96" length="10" weeks="111111101111111" penalty="2"/>
            <time days="0001000" start="108" length="10" weeks="111111101111111" penalty="2"/>
            <time days="0001000" start="120" length="10" weeks="111111101111111" penalty="1"/>
            <time days="0001000" start="132" length="10" weeks="111111101111111" penalty="1"/>
            <time days="0001000" start="144" length="10" weeks="111111101111111" penalty="0"/>
            <time days="0001000" start="156" length="10" weeks="111111101111111" penalty="0"/>
            <time days="0001000" start="168" length="10" weeks="111111101111111" penalty="0"/>
            <time days="0001000" start="180" length="10" weeks="111111101111111" penalty="1"/>
            <time days="0001000" start="192" length="10" weeks="111111101111111" penalty="1"/>
            <time days="0001000" start="204" length="10" weeks="111111101111111" penalty="2"/>
            <time days="0001000" start="216" length="10" weeks="111111101111111" penalty="2"/>
            <time days="0000100" start="96" length="10" weeks="111111101111111" penalty="2"/>
            <time days="0000100" start="108" length="10" weeks="111111101111111" penalty="2"/>
            <time days="0000100" start="120" length="10" weeks="111111101111111" penalty="1"/>
            <time days="0000100" start="132" length="10" weeks="111111101111111" penalty="1"/>
            <time days="0000100" start="144" length="10" weeks="111111101111111" penalty="0"/>
            <time days="0000100" start="156" length="10" weeks="111111101111111" penalty="0"/>
            <time days="0000100" start="168" length="10" weeks="111111101111111" penalty="0"/>
            <time days="0000100" start="180" length="10" weeks="111111101111111" penalty="1"/>
            <time days="0000100" start="192" length="10" weeks="111111101111111" penalty="1"/>
            <time days="0000100" start="204" length="10" weeks="111111101111111" penalty="2"/>
            <time days="0000100" start="216" length="10" weeks="111111101111111" penalty="2"/>
          </class>
        </subpart>
      </config>
    </course>
    <course id="2">
      <config id="2">
        <subpart id="3">
          <class id="3" limit="43">
            <room id="1" penalty="1"/>
            <room id="2" penalty="1"/>
            <room id="3" penalty="0"/>
            <room id="4" penalty="0"/>
            <room id="5" penalty="0"/>
            <time days="1000000" start="96" length="22" weeks="111111101111111" penalty="1"/>
            <time days="1000000" start="120" length="22" weeks="111111101111111" penalty="0"/>
            <time days="1000000" start="144" length="22" weeks="111111101111111" penalty="1"/>
            <time days="1000000" start="168" length="22" weeks="111111101111111" penalty="2"/>
            <time days="1000000" start="192" length="22" weeks="111111101111111" penalty="3"/>
            <time days="0100000" start="96" length="22" weeks="111111101111111" penalty="1"/>
            <time days="0100000" start="120" length="22" weeks="111111101111111" penalty="0"/>
            <time days="0100000" start="144" length="22" weeks="111111101111111" penalty="1"/>
            <time days="0100000" start="168" length="22" weeks="111111101111111" penalty="2"/>
            <time days="0100000" start="192" length="22" weeks="111111101111111" penalty="3"/>
            <time days="0010000" start="96" length="22" weeks="111111101111111" penalty="3"/>
            <time days="0010000" start="120" length="22" weeks="111111101111111" penalty="2"/>
            <time days="0010000" start="144" length="22" weeks="111111101111111" penalty="3"/>
            <time days="0010000" start="168" length="22" weeks="111111101111111" penalty="4"/>
            <time days="0010000" start="192" length="22" weeks="111111101111111" penalty="5"/>
            <time days="0001000" start="96" length="22" weeks="111111101111111" penalty="1"/>
            <time days="0001000" start="120" length="22" weeks="111111101111111" penalty="0"/>
            <time days="0001000" start="144" length="22" weeks="111111101111111" penalty="1"/>
            <time days="0001000" start="168" length="22" weeks="111111101111111" penalty="2"/>
            <time days="0001000" start="192" length="22" weeks="111111101111111" penalty="3"/>
            <time days="0000100" start="96" length="22" weeks="111111101111111" penalty="1"/>
            <time days="0000100" start="120" length="22" weeks="111111101111111" penalty="0"/>
            <time days="0000100" start="144" length="22" weeks="111111101111111" penalty="1"/>
            <time days="0000100" start="168" length="22" weeks="111111101111111" penalty="2"/>
            <time days="0000100" start="192" length="22" weeks="111111101111111" penalty="3"/>
          </class>
        </subpart>
        <subpart id="4">
          <class id="4" limit="38">
            <room id="1" penalty="1"/>
            <room id="2" penalty="1"/>
            <room id="3" penalty="0"/>
            <room id="4" penalty="0"/>
            <room id="5" penalty="0"/>
            <time days="1000000" start="96" length="10" weeks="111111101111111" penalty="1"/>
            <time days="1000000" start="108" length="10" weeks="111111101111111" penalty="0"/>
            <time days="1000000" start="120" length="10" weeks="111111101111111" penalty="0"/>
            <time days="1000000" start="132" length="10" weeks="111111101111111" penalty="0"/>
            <time days="1000000" start="144" length="10" weeks="111111101111111" penalty="1"/>
            <time days="1000000" start="156" length="10" weeks="111111101111111" penalty="1"/>
            <time days="1000000" start="168" length="10" weeks="111111101111111" penalty="2"/>
            <time days="1000000" start="180" length="10" weeks="111111101111111" penalty="2"/>
            <time days="1000000" start="192" length="10" weeks="111111101111111" penalty="3"/>
            <time days="1000000" start="204" length="10" weeks="111111101111111" penalty="3"/>
            <time days="1000000" start="216" length="10" weeks="111111101111111" penalty="4"/>
            <time days="0100000" start="96" length="10" weeks="111111101111111" penalty="1"/>
            <time days="0100000" start="108" length="10" weeks="111111101111111" penalty="0"/>
            <time days="0100000" start="120" length="10" weeks="111111101111111" penalty="0"/>
            <time days="0100000" start="132" length="10" weeks="111111101111111" penalty="0"/>
            <time days="0100000" start="144" length="10" weeks="111111101111111" penalty="1"/>
            <time days="0100000" start="156" length="10" weeks="111111101111111" penalty="1"/>
            <time days="0100000" start="168" length="10" weeks="111111101111111" penalty="2"/>
            <time days="0100000" start="180" length="10" weeks="111111101111111" penalty="2"/>
            <time days="0100000" start="192" length="10" weeks="111111101111111" penalty="3"/>
            <time days="0100000" start="204" length="10" weeks="111111101111111" penalty="3"/>
            <time days="0100000" start="216" length="10" weeks="111111101111111" penalty="4"/>
            <time days="0010000" start="96" length="10" weeks="111111101111111" penalty="1"/>
            <time days="0010000" start="108" length="10" weeks="111111101111111" penalty="0"/>
            <time days="0010000" start="120" length="10" weeks="111111101111111" penalty="0"/>
            <time days="0010000" start="132" length="10" weeks="111111101111111" penalty="0"/>
            <time days="0010000" start="144" length="10" weeks="111111101111111" penalty="1"/>
            <time days="0010000" start="156" length="10" weeks="111111101111111" penalty="1"/>
            <time days="0010000" start="168" length="10" weeks="111111101111111" penalty="2"/>
            <time days="0010000" start="180" length="10" weeks="111111101111111" penalty="2"/>
            <time days="0010000" start="192" length="10" weeks="111111101111111" penalty="3"/>
            <time days="0010000" start="204" length="10" weeks="111111101111111" penalty="3"/>
            <time days="0010000" start="216" length="10" weeks="111111101111111" penalty="4"/>
            <time days="0001000" start="96" length="10" weeks="111111101111111" penalty="1"/>
            <time days="0001000" start="108" length="10" weeks="111111101111111" penalty="0"/>
            <time days="0001000" start="120" length="10" weeks="111111101111111" penalty="0"/>
            <time days="0001000" start="132" length="10" weeks="111111101111111" penalty="0"/>
            <time days="0001000" start="144" length="10" weeks="111111101111111" penalty="1"/>
            <time days="0001000" start="156" length="10" weeks="111111101111111" penalty="1"/>
            <time days="0001000" start="168" length="10" weeks="111111101111111" penalty="2"/>
            <time days="0001000" start="180" length="10" weeks="111111101111111" penalty="2"/>
            <time days="0001000" start="192" length="10" weeks="111111101111111" penalty="3"/>
            <time days="0001000" start="204" length="10" weeks="111111101111111" penalty="3"/>
            <time days="0001000" start="216" length="10" weeks="111111101111111" penalty="4"/>
            <time days="0000100" start="96" length="10" weeks="111111101111111" penalty="3"/>
            <time days="0000100" start="108" length="10" weeks="111111101111111" penalty="2"/>
            <time days="0000100" start="120" length="10" weeks="111111101111111" penalty="2"/>
            <time days="0000100" start="132" length="10" weeks="111111101111111" penalty="2"/>
            <time days="0000100" start="144" length="10" weeks="111111101111111" penalty="3"/>
            <time days="0000100" start="156" length="10" weeks="111111101111111" penalty="3"/>
            <time days="0000100" start="168" length="10" weeks="111111101111111" penalty="4"/>
            <time days="0000100" start="180" length="10" weeks="111111101111111" penalty="4"/>
            <time days="0000100" start="192" length="10" weeks="111111101111111" penalty="5"/>
            <time days="0000100" start="204" length="10" weeks="111111101111111" penalty="5"/>
            <time days="0000100" start="216" length="10" weeks="111111101111111" penalty="6"/>
          </class>
        </subpart>
      </config>
    </course>
    <course id="3">
      <config id="3">
        <subpart id="5">
          <class id="5" limit="5">
            <room id="2" penalty="0"/>
            <time days="0101000" start="168" length="15" weeks="111111101111111" penalty="0"/>
          </class>
        </subpart>
      </config>
    </course>
    <course id="4">
      <config id="4">
        <subpart id="6">
          <class id="6" limit="15">
            <room id="1" penalty="1"/>
            <room id="2" penalty="1"/>
            <room id="3" penalty="0"/>
            <room id="4" penalty="0"/>
            <room id="5" penalty="0"/>
            <time days="1010000" start="96" length="15" weeks="111111101111111" penalty="1"/>
            <time days="1010000" start="114" length="15" weeks="111111101111111" penalty="0"/>
            <time days="1010000" start="132" length="15" weeks="111111101111111" penalty="0"/>
            <time days="1010000" start="150" length="15" weeks="111111101111111" penalty="0"/>
            <time days="1010000" start="168" length="15" weeks="111111101111111" penalty="1"/>
            <time days="1010000" start="186" length="15" weeks="111111101111111" penalty="2"/>
            <time days="1010000" start="204" length="15" weeks="111111101111111" penalty="3"/>
            <time days="0101000" start="96" length="15" weeks="111111101111111" penalty="1"/>
            <time days="0101000" start="114" length="15" weeks="111111101111111" penalty="0"/>
            <time days="0101000" start="132" length="15" weeks="111111101111111" penalty="0"/>
            <time days="0101000" start="150" length="15" weeks="111111101111111" penalty="0"/>
            <time days="0101000" start="168" length="15" weeks="111111101111111" penalty="1"/>
            <time days="0101000" start="186" length="15" weeks="111111101111111" penalty="2"/>
            <time days="0101000" start="204" length="15" weeks="111111101111111" penalty="3"/>
          </class>
        </subpart>
        <subpart id="7">
          <class id="7" limit="5" parent="6">
            <room id="1" penalty="0"/>
            <room id="2" penalty="0"/>
            <room id="3" penalty="0"/>
            <room id="4" penalty="1"/>
            <room id="5" penalty="1"/>
            <time days="1000000" start="96" length="34" weeks="111111101111111" penalty="4"/>
            <time days="1000000" start="132" length="34" weeks="111111101111111" penalty="3"/>
            <time days="1000000" start="168" length="34" weeks="111111101111111" penalty="2"/>
            <time days="0100000" start="96" length="34" weeks="111111101111111" penalty="2"/>
            <time days="0100000" start="132" length="34" weeks="111111101111111" penalty="1"/>
            <time days="0100000" start="168" length="34" weeks="111111101111111" penalty="0"/>
            <time days="0010000" start="96" length="34" weeks="111111101111111" penalty="2"/>
            <time days="0010000" start="132" length="34" weeks="111111101111111" penalty="1"/>
            <time days="0010000" start="168" length="34" weeks="111111101111111" penalty="0"/>
            <time days="0001000" start="96" length="34" weeks="111111101111111" penalty="2"/>
            <time days="0001000" start="132" length="34" weeks="111111101111111" penalty="1"/>
            <time days="0001000" start="168" length="34" weeks="111111101111111" penalty="0"/>
            <time days="0000100" start="96" length="34" weeks="111111101111111" penalty="2"/>
            <time days="0000100" start="132" length="34" weeks="111111101111111" penalty="1"/>
            <time days="0000100" start="168" length="34" weeks="111111101111111" penalty="0"/>
          </class>
          <class id="8" limit="5" parent="6">
            <room id="1" penalty="0"/>
            <room id="2" penalty="0"/>
            <room id="3" penalty="0"/>
            <room id="4" penalty="1"/>
            <room id="5" penalty="1"/>
            <time days="0100000" start="132" length="34" weeks="111111101111111" penalty="0"/>
          </class>
          <class id="9" limit="5" parent="6">
            <room id="1" penalty="0"/>
            <room id="2" penalty="0"/>
            <room id="3" penalty="0"/>
            <room id="4" penalty="1"/>
            <room id="5" penalty="1"/>
            <time days="1000000" start="96" length="34" weeks="111111101111111" penalty="3"/>
            <time days="1000000" start="132" length="34" weeks="111111101111111" penalty="2"/>
            <time days="1000000" start="168" length="34" weeks="111111101111111" penalty="3"/>
            <time days="0100000" start="96" length="34" weeks="111111101111111" penalty="1"/>
            <time days="0100000" start="132" length="34" weeks="111111101111111" penalty="0"/>
            <time days="0100000" start="168" length="34" weeks="111111101111111" penalty="1"/>
            <time days="0010000" start="96" length="34" weeks="111111101111111" penalty="1"/>
            <time days="0010000" start="132" length="34" weeks="111111101111111" penalty="0"/>
            <time days="0010000" start="168" length="34" weeks="111111101111111" penalty="1"/>
            <time days="0001000" start="96" length="34" weeks="111111101111111" penalty="1"/>
            <time days="0001000" start="132" length="34" weeks="111111101111111" penalty="0"/>
            <time days="0001000" start="168" length="34" weeks="111111101111111" penalty="1"/>
            <time days="0000100" start="96" length="34" weeks="111111101111111" penalty="1"/>
            <time days="0000100" start="132" length="34" weeks="111111101111111" penalty="0"/>
            <time days="0000100" start="168" length="34" weeks="111111101111111" penalty="1"/>
          </class>
        </subpart>
      </config>
    </course>
    <course id="5">
      <config id="5">
        <subpart id="8">
          <class id="10" limit="7">
            <room id="1" penalty="1"/>
            <room id="2" penalty="0"/>
            <room id="3" penalty="0"/>
            <room id="4" penalty="0"/>
            <room id="5" penalty="1"/>
            <time days="1010100" start="96" length="10" weeks="010101000101010" penalty="2"/>
            <time days="1010100" start="108" length="10" weeks="010101000101010" penalty="2"/>
            <time days="1010100" start="120" length="10" weeks="010101000101010" penalty="1"/>
            <time days="1010100" start="132" length="10" weeks="010101000101010" penalty="1"/>
            <time days="1010100" start="144" length="10" weeks="010101000101010" penalty="0"/>
            <time days="1010100" start="156" length="10" weeks="010101000101010" penalty="0"/>
            <time days="1010100" start="168" length="10" weeks="010101000101010" penalty="0"/>
            <time days="1010100" start="180" length="10" weeks="010101000101010" penalty="1"/>
            <time days="1010100" start="192" length="10" weeks="010101000101010" penalty="1"/>
            <time days="1010100" start="204" length="10" weeks="010101000101010" penalty="2"/>
            <time days="1010100" start="216" length="10" weeks="010101000101010" penalty="2"/>
          </class>
          <class id="11" limit="7">
            <room id="3" penalty="0"/>
            <room id="4" penalty="0"/>
            <room id="5" penalty="0"/>
            <time days="1010100" start="96" length="10" weeks="010101000101010" penalty="2"/>
            <time days="1010100" start="108" length="10" weeks="010101000101010" penalty="1"/>
            <time days="1010100" start="120" length="10" weeks="010101000101010" penalty="1"/>
            <time days="1010100" start="132" length="10" weeks="010101000101010" penalty="0"/>
            <time days="1010100" start="144" length="10" weeks="010101000101010" penalty="0"/>
            <time days="1010100" start="156" length="10" weeks="010101000101010" penalty="0"/>
            <time days="1010100" start="168" length="10" weeks="010101000101010" penalty="1"/>
            <time days="1010100" start="180" length="10" weeks="010101000101010" penalty="1"/>
            <time days="1010100" start="192" length="10" weeks="010101000101010" penalty="2"/>
            <time days="1010100" start="204" length="10" weeks="010101000101010" penalty="2"/>
            <time days="1010100" start="216" length="10" weeks="010101000101010" penalty="3"/>
          </class>
          <class id="12" limit="7">
            <room id="1" penalty="1"/>
            <room id="2" penalty="1"/>
            <room id="3" penalty="0"/>
            <room id="4" penalty="0"/>
            <room id="5" penalty="0"/>
            <time days="1010100" start="120" length="10" weeks="010101000101010" penalty="0"/>
          </class>
        </subpart>
      </config>
    </course>
    <course id="6">
      <config id="6">
        <subpart id="9">
          <class id="13" limit="15">
            <room id="1" penalty="1"/>
            <room id="2" penalty="1"/>
            <room id="3" penalty="0"/>
            <room id="4" penalty="0"/>
            <room id="5" penalty="0"/>
            <time days="1010000" start="132" length="15" weeks="111111101111111" penalty="1"/>
            <time days="1010000" start="150" length="15" weeks="111111101111111" penalty="1"/>
            <time days="1010000" start="168" length="15" weeks="111111101111111" penalty="2"/>
            <time days="1010000" start="204" length="15" weeks="111111101111111" penalty="4"/>
            <time days="0101000" start="96" length="15" weeks="111111101111111" penalty="0"/>
            <time days="0101000" start="114" length="15" weeks="111111101111111" penalty="0"/>
            <time days="0101000" start="132" length="15" weeks="111111101111111" penalty="1"/>
            <time days="0101000" start="150" length="15" weeks="111111101111111" penalty="1"/>
            <time days="0101000" start="168" length="15" weeks="111111101111111" penalty="2"/>
            <time days="0101000" start="186" length="15" weeks="111111101111111" penalty="3"/>
            <time days="0101000" start="204" length="15" weeks="111111101111111" penalty="4"/>
          </class>
        </subpart>
        <subpart id="10">
          <class id="14" limit="5" parent="13" room="false">
            <time days="1000000" start="96" length="22" weeks="111111101111111" penalty="0"/>
            <time days="1000000" start="120" length="22" weeks="111111101111111" penalty="0"/>
            <time days="1000000" start="144" length="22" weeks="111111101111111" penalty="1"/>
            <time days="1000000" start="168" length="22" weeks="111111101111111" penalty="2"/>
            <time days="1000000" start="192" length="22" weeks="111111101111111" penalty="3"/>
            <time days="0100000" start="96" length="22" weeks="111111101111111" penalty="0"/>
            <time days="0100000" start="120" length="22" weeks="111111101111111" penalty="0"/>
            <time days="0100000" start="144" length="22" weeks="111111101111111" penalty="1"/>
            <time days="0100000" start="168" length="22" weeks="111111101111111" penalty="2"/>
            <time days="0100000" start="192" length="22" weeks="111111101111111" penalty="3"/>
            <time days="0010000" start="96" length="22" weeks="111111101111111" penalty="0"/>
            <time days="0010000" start="120" length="22" weeks="111111101111111" penalty="0"/>
            <time days="0010000" start="144" length="22" weeks="111111101111111" penalty="1"/>
            <time days="0010000" start="168" length="22" weeks="111111101111111" penalty="2"/>
            <time days="0010000" start="192" length="22" weeks="111111101111111" penalty="3"/>
            <time days="0001000" start="96" length="22" weeks="111111101111111" penalty="0"/>
            <time days="0001000" start="120" length="22" weeks="111111101111111" penalty="0"/>
            <time days="0001000" start="144" length="22" weeks="111111101111111" penalty="1"/>
            <time days="0001000" start="168" length="22" weeks="111111101111111" penalty="2"/>
            <time days="0001000" start="192" length="22" weeks="111111101111111" penalty="3"/>
            <time days="0000100" start="96" length="22" weeks="111111101111111" penalty="2"/>
            <time days="0000100" start="120" length="22" weeks="111111101111111" penalty="2"/>
            <time days="0000100" start="144" length="22" weeks="111111101111111" penalty="3"/>
            <time days="0000100" start="168" length="22" weeks="111111101111111" penalty="4"/>
            <time days="0000100" start="192" length="22" weeks="111111101111111" penalty="5"/>
          </class>
          <class id="15" limit="5" parent="13">
            <room id="1" penalty="0"/>
            <room id="2" penalty="0"/>
            <room id="3" penalty="0"/>
            <room id="4" penalty="1"/>
            <room id="5" penalty="1"/>
            <time days="1000000" start="96" length="22" weeks="111111101111111" penalty="3"/>
            <time days="1000000" start="120" length="22" weeks="111111101111111" penalty="2"/>
            <time days="1000000" start="144" length="22" weeks="111111101111111" penalty="1"/>
            <time days="1000000" start="168" length="22" weeks="111111101111111" penalty="0"/>
            <time days="1000000" start="192" length="22" weeks="111111101111111" penalty="0"/>
            <time days="0100000" start="96" length="22" weeks="111111101111111" penalty="3"/>
            <time days="0100000" start="120" length="22" weeks="111111101111111" penalty="2"/>
            <time days="0100000" start="144" length="22" weeks="111111101111111" penalty="1"/>
            <time days="0100000" start="168" length="22" weeks="111111101111111" penalty="0"/>
            <time days="0100000" start="192" length="22" weeks="111111101111111" penalty="0"/>
            <time days="0010000" start="96" length="22" weeks="111111101111111" penalty="5"/>
            <time days="0010000" start="120" length="22" weeks="111111101111111" penalty="4"/>
            <time days="0010000" start="144" length="22" weeks="111111101111111" penalty="3"/>
            <time days="0010000" start="168" length="22" weeks="111111101111111" penalty="2"/>
            <time days="0010000" start="192" length="22" weeks="111111101111111" penalty="2"/>
            <time days="0001000" start="96" length="22" weeks="111111101111111" penalty="3"/>
            <time days="0001000" start="120" length="22" weeks="111111101111111" penalty="2"/>
            <time days="0001000" start="144" length="22" weeks="111111101111111" penalty="1"/>
            <time days="0001000" start="168" length="22" weeks="111111101111111" penalty="0"/>
            <time days="0001000" start="192" length="22" weeks="111111101111111" penalty="0"/>
            <time days="0000100" start="96" length="22" weeks="111111101111111" penalty="3"/>
            <time days="0000100" start="120" length="22" weeks="111111101111111" penalty="2"/>
            <time days="0000100" start="144" length="22" weeks="111111101111111" penalty="1"/>
            <time days="0000100" start="168" length="22" weeks="111111101111111" penalty="0"/>
            <time days="0000100" start="192" length="22" weeks="111111101111111" penalty="0"/>
          </class>
          <class id="16" limit="5" parent="13">
            <room id="1" penalty="1"/>
            <room id="2" penalty="0"/>
            <room id="3" penalty="0"/>
            <room id="4" penalty="0"/>
            <room id="5" penalty="1"/>
            <time days="1000000" start="96" length="22" weeks="111111101111111" penalty="2"/>
            <time days="1000000" start="120" length="22" weeks="111111101111111" penalty="1"/>
            <time days="1000000" start="144" length="22" weeks="111111101111111" penalty="0"/>
            <time days="1000000" start="168" length="22" weeks="111111101111111" penalty="0"/>
            <time days="1000000" start="192" length="22" weeks="111111101111111" penalty="1"/>
            <time days="0100000" start="96" length="22" weeks="111111101111111" penalty="4"/>
            <time days="0100000" start="168" length="22" weeks="111111101111111" penalty="2"/>
            <time days="0100000" start="192" length="22" weeks="111111101111111" penalty="3"/>
            <time days="0010000" start="96" length="22" weeks="111111101111111" penalty="2"/>
            <time days="0010000" start="120" length="22" weeks="111111101111111" penalty="1"/>
            <time days="0010000" start="144" length="22" weeks="111111101111111" penalty="0"/>
            <time days="0001000" start="144" length="22" weeks="111111101111111" penalty="0"/>
            <time days="0000100" start="96" length="22" weeks="111111101111111" penalty="2"/>
            <time days="0000100" start="120" length="22" weeks="111111101111111" penalty="1"/>
            <time days="0000100" start="144" length="22" weeks="111111101111111" penalty="0"/>
          </class>
          <class id="17" limit="5" parent="13">
            <room id="1" penalty="1"/>
            <room id="2" penalty="0"/>
            <room id="3" penalty="0"/>
            <room id="4" penalty="0"/>
            <room id="5" penalty="1"/>
            <time days="1000000" start="96" length="22" weeks="111111101111111" penalty="3"/>
            <time days="1000000" start="120" length="22" weeks="111111101111111" penalty="2"/>
            <time days="1000000" start="144" length="22" weeks="111111101111111" penalty="2"/>
            <time days="1000000" start="168" length="22" weeks="111111101111111" penalty="3"/>
            <time days="1000000" start="192" length="22" weeks="111111101111111" penalty="4"/>
            <time days="0100000" start="96" length="22" weeks="111111101111111" penalty="1"/>
            <time days="0100000" start="120" length="22" weeks="111111101111111" penalty="0"/>
            <time days="0100000" start="144" length="22" weeks="111111101111111" penalty="0"/>
            <time days="0100000" start="168" length="22" weeks="111111101111111" penalty="1"/>
            <time days="0100000" start="192" length="22" weeks="111111101111111" penalty="2"/>
            <time days="0010000" start="96" length="22" weeks="111111101111111" penalty="1"/>
            <time days="0010000" start="120" length="22" weeks="111111101111111" penalty="0"/>
            <time days="0010000" start="144" length="22" weeks="111111101111111" penalty="0"/>
            <time days="0010000" start="168" length="22" weeks="111111101111111" penalty="1"/>
            <time days="0010000" start="192" length="22" weeks="111111101111111" penalty="2"/>
            <time days="0001000" start="96" length="22" weeks="111111101111111" penalty="1"/>
            <time days="0001000" start="120" length="22" weeks="111111101111111" penalty="0"/>
            <time days="0001000" start="144" length="22" weeks="111111101111111" penalty="0"/>
            <time days="0001000" start="168" length="22" weeks="111111101111111" penalty="1"/>
            <time days="0001000" start="192" length="22" weeks="111111101111111" penalty="2"/>
            <time days="0000100" start="96" length="22" weeks="111111101111111" penalty="1"/>
            <time days="0000100" start="120" length="22" weeks="111111101111111" penalty="0"/>
            <time days="0000100" start="144" length="22" weeks="111111101111111" penalty="0"/>
            <time days="0000100" start="168" length="22" weeks="111111101111111" penalty="1"/>
            <time days="0000100" start="192" length="22" weeks="111111101111111" penalty="2"/>
          </class>
        </subpart>
      </config>
    </course>
    <course id="7">
      <config id="7">
        <subpart id="11">
          <class id="18" limit="5">
            <room id="1" penalty="1"/>
            <room id="2" penalty="0"/>
            <room id="3" penalty="0"/>
            <room id="4" penalty="0"/>
            <room id="5" penalty="1"/>
            <time days="1000000" start="96" length="22" weeks="111111101111111" penalty="1"/>
            <time days="1000000" start="120" length="22" weeks="111111101111111" penalty="0"/>
            <time days="1000000" start="144" length="22" weeks="111111101111111" penalty="1"/>
            <time days="1000000" start="168" length="22" weeks="111111101111111" penalty="2"/>
            <time days="1000000" start="192" length="22" weeks="111111101111111" penalty="3"/>
            <time days="0100000" start="96" length="22" weeks="111111101111111" penalty="3"/>
            <time days="0100000" start="120" length="22" weeks="111111101111111" penalty="2"/>
            <time days="0100000" start="144" length="22" weeks="111111101111111" penalty="3"/>
            <time days="0100000" start="168" length="22" weeks="111111101111111" penalty="4"/>
            <time days="0100000" start="192" length="22" weeks="111111101111111" penalty="5"/>
            <time days="0010000" start="96" length="22" weeks="111111101111111" penalty="1"/>
            <time days="0010000" start="120" length="22" weeks="111111101111111" penalty="0"/>
            <time days="0010000" start="144" length="22" weeks="111111101111111" penalty="1"/>
            <time days="0010000" start="168" length="22" weeks="111111101111111" penalty="2"/>
            <time days="0010000" start="192" length="22" weeks="111111101111111" penalty="3"/>
            <time days="0001000" start="96" length="22" weeks="111111101111111" penalty="1"/>
            <time days="0001000" start="120" length="22" weeks="111111101111111" penalty="0"/>
            <time days="0001000" start="144" length="22" weeks="111111101111111" penalty="1"/>
            <time days="0001000" start="168" length="22" weeks="111111101111111" penalty="2"/>
            <time days="0001000" start="192" length="22" weeks="111111101111111" penalty="3"/>
            <time days="0000100" start="96" length="22" weeks="111111101111111" penalty="1"/>
            <time days="0000100" start="120" length="22" weeks="111111101111111" penalty="0"/>
            <time days="0000100" start="144" length="22" weeks="111111101111111" penalty="1"/>
            <time days="0000100" start="168" length="22" weeks="111111101111111" penalty="2"/>
            <time days="0000100" start="192" length="22" weeks="111111101111111" penalty="3"/>
          </class>
        </subpart>
        <subpart id="12">
          <class id="19" limit="5" room="false">
            <time days="1000000" start="96" length="22" weeks="111111101111111" penalty="0"/>
            <time days="1000000" start="120" length="22" weeks="111111101111111" penalty="0"/>
            <time days="1000000" start="144" length="22" weeks="111111101111111" penalty="1"/>
            <time days="1000000" start="168" length="22" weeks="111111101111111" penalty="2"/>
            <time days="1000000" start="192" length="22" weeks="111111101111111" penalty="3"/>
            <time days="0100000" start="96" length="22" weeks="111111101111111" penalty="2"/>
            <time days="0100000" start="120" length="22" weeks="111111101111111" penalty="2"/>
            <time days="0100000" start="144" length="22" weeks="111111101111111" penalty="3"/>
            <time days="0100000" start="168" length="22" weeks="111111101111111" penalty="4"/>
            <time days="0100000" start="192" length="22" weeks="111111101111111" penalty="5"/>
            <time days="0010000" start="96" length="22" weeks="111111101111111" penalty="0"/>
            <time days="0010000" start="120" length="22" weeks="111111101111111" penalty="0"/>
            <time days="0010000" start="144" length="22" weeks="111111101111111" penalty="1"/>
            <time days="0010000" start="168" length="22" weeks="111111101111111" penalty="2"/>
            <time days="0010000" start="192" length="22" weeks="111111101111111" penalty="3"/>
            <time days="0001000" start="96" length="22" weeks="111111101111111" penalty="0"/>
            <time days="0001000" start="120" length="22" weeks="111111101111111" penalty="0"/>
            <time days="0001000" start="144" length="22" weeks="111111101111111" penalty="1"/>
            <time days="0001000" start="168" length="22" weeks="111111101111111" penalty="2"/>
            <time days="0001000" start="192" length="22" weeks="111111101111111" penalty="3"/>
            <time days="0000100" start="96" length="22" weeks="111111101111111" penalty="0"/>
            <time days="0000100" start="120" length="22" weeks="111111101111111" penalty="0"/>
            <time days="0000100" start="144" length="22" weeks="111111101111111" penalty="1"/>
            <time days="0000100" start="168" length="22" weeks="111111101111111" penalty="2"/>
            <time days="0000100" start="192" length="22" weeks="111111101111111" penalty="3"/>
          </class>
        </subpart>
      </config>
    </course>
    <course id="8">
      <config id="8">
        <subpart id="13">
          <class id="20" limit="6">
            <room id="1" penalty="1"/>
            <room id="2" penalty="0"/>
            <room id="3" penalty="0"/>
            <room id="4" penalty="0"/>
            <room id="5" penalty="1"/>
            <time days="1010000" start="96" length="15" weeks="010101000101010" penalty="2"/>
            <time days="1010000" start="114" length="15" weeks="010101000101010" penalty="1"/>
            <time days="1010000" start="132" length="15" weeks="010101000101010" penalty="1"/>
            <time days="1010000" start="150" length="15" weeks="010101000101010" penalty="0"/>
            <time days="1010000" start="168" length="15" weeks="010101000101010" penalty="0"/>
            <time days="1010000" start="186" length="15" weeks="010101000101010" penalty="1"/>
            <time days="1010000" start="204" length="15" weeks="010101000101010" penalty="2"/>
            <time days="0101000" start="96" length="15" weeks="010101000101010" penalty="2"/>
            <time days="0101000" start="114" length="15" weeks="010101000101010" penalty="1"/>
            <time days="0101000" start="132" length="15" weeks="010101000101010" penalty="1"/>
            <time days="0101000" start="150" length="15" weeks="010101000101010" penalty="0"/>
            <time days="0101000" start="168" length="15" weeks="010101000101010" penalty="0"/>
            <time days="0101000" start="186" length="15" weeks="010101000101010" penalty="1"/>
            <time days="0101000" start="204" length="15" weeks="010101000101010" penalty="2"/>
          </class>
        </subpart>
      </config>
    </course>
    <course id="9">
      <config id="9">
        <subpart id="14">
          <class id="21" limit="0">
            <room id="1" penalty="0"/>
            <room id="2" penalty="0"/>
            <room id="3" penalty="0"/>
            <room id="4" penalty="1"/>
            <room id="5" penalty="1"/>
            <time days="0001000" start="120" length="22" weeks="111111101111111" penalty="0"/>
          </class>
        </subpart>
      </config>
    </course>
    <course id="10">
      <config id="10">
        <subpart id="15">
          <class id="22" limit="0">
            <room id="1" penalty="0"/>
            <time days="1000000" start="96" length="22" weeks="101010101010101" penalty="1"/>
            <time days="1000000" start="120" length="22" weeks="101010101010101" penalty="0"/>
            <time days="1000000" start="144" length="22" weeks="101010101010101" penalty="0"/>
            <time days="1000000" start="168" length="22" weeks="101010101010101" penalty="1"/>
            <time days="1000000" start="192" length="22" weeks="101010101010101" penalty="2"/>
            <time days="0100000" start="96" length="22" weeks="101010101010101" penalty="1"/>
            <time days="0100000" start="120" length="22" weeks="101010101010101" penalty="0"/>
            <time days="0100000" start="144" length="22" weeks="101010101010101" penalty="0"/>
            <time days="0100000" start="168" length="22" weeks="101010101010101" penalty="1"/>
            <time days="0100000" start="192" length="22" weeks="101010101010101" penalty="2"/>
            <time days="0010000" start="96" length="22" weeks="101010101010101" penalty="3"/>
            <time days="0010000" start="120" length="22" weeks="101010101010101" penalty="2"/>
            <time days="0010000" start="144" length="22" weeks="101010101010101" penalty="2"/>
            <time days="0010000" start="168" length="22" weeks="101010101010101" penalty="3"/>
            <time days="0010000" start="192" length="22" weeks="101010101010101" penalty="4"/>
            <time days="0001000" start="96" length="22" weeks="101010101010101" penalty="1"/>
            <time days="0001000" start="120" length="22" weeks="101010101010101" penalty="0"/>
            <time days="0001000" start="144" length="22" weeks="101010101010101" penalty="0"/>
            <time days="0001000" start="168" length="22" weeks="101010101010101" penalty="1"/>
            <time days="0001000" start="192" length="22" weeks="101010101010101" penalty="2"/>
            <time days="0000100" start="96" length="22" weeks="101010101010101" penalty="1"/>
            <time days="0000100" start="120" length="22" weeks="101010101010101" penalty="0"/>
            <time days="0000100" start="144" length="22" weeks="101010101010101" penalty="0"/>
            <time days="0000100" start="168" length="22" weeks="101010101010101" penalty="1"/>
            <time days="0000100" start="192" length="22" weeks="101010101010101" penalty="2"/>
          </class>
        </subpart>
        <subpart id="16">
          <class id="23" limit="0">
            <room id="1" penalty="0"/>
            <room id="2" penalty="0"/>
            <room id="3" penalty="0"/>
            <room id="4" penalty="1"/>
            <room id="5" penalty="1"/>
            <time days="1000000" start="96" length="10" weeks="111111101111111" penalty="1"/>
            <time days="1000000" start="108" length="10" weeks="111111101111111" penalty="1"/>
            <time days="1000000" start="120" length="10" weeks="111111101111111" penalty="0"/>
            <time days="1000000" start="132" length="10" weeks="111111101111111" penalty="0"/>
            <time days="1000000" start="144" length="10" weeks="111111101111111" penalty="0"/>
            <time days="1000000" start="156" length="10" weeks="111111101111111" penalty="1"/>
            <time days="1000000" start="168" length="10" weeks="111111101111111" penalty="1"/>
            <time days="1000000" start="180" length="10" weeks="111111101111111" penalty="2"/>
            <time days="1000000" start="192" length="10" weeks="111111101111111" penalty="2"/>
            <time days="1000000" start="204" length="10" weeks="111111101111111" penalty="3"/>
            <time days="1000000" start="216" length="10" weeks="111111101111111" penalty="3"/>
            <time days="0100000" start="96" length="10" weeks="111111101111111" penalty="1"/>
            <time days="0100000" start="108" length="10" weeks="111111101111111" penalty="1"/>
            <time days="0100000" start="120" length="10" weeks="111111101111111" penalty="0"/>
            <time days="0100000" start="132" length="10" weeks="111111101111111" penalty="0"/>
            <time days="0100000" start="144" length="10" weeks="111111101111111" penalty="0"/>
            <time days="0100000" start="156" length="10" weeks="111111101111111" penalty="1"/>
            <time days="0100000" start="168" length="10" weeks="111111101111111" penalty="1"/>
            <time days="0100000" start="180" length="10" weeks="111111101111111" penalty="2"/>
            <time days="0100000" start="192" length="10" weeks="111111101111111" penalty="2"/>
            <time days="0100000" start="204" length="10" weeks="111111101111111" penalty="3"/>
            <time days="0100000" start="216" length="10" weeks="111111101111111" penalty="3"/>
            <time days="0010000" start="96" length="10" weeks="111111101111111" penalty="1"/>
            <time days="0010000" start="108" length="10" weeks="111111101111111" penalty="1"/>
            <time days="0010000" start="120" length="10" weeks="111111101111111" penalty="0"/>
            <time days="0010000" start="132" length="10" weeks="111111101111111" penalty="0"/>
            <time days="0010000" start="144" length="10" weeks="111111101111111" penalty="0"/>
            <time days="0010000" start="156" length="10" weeks="111111101111111" penalty="1"/>
            <time days="0010000" start="168" length="10" weeks="111111101111111" penalty="1"/>
            <time days="0010000" start="180" length="10" weeks="111111101111111" penalty="2"/>
            <time days="0010000" start="192" length="10" weeks="111111101111111" penalty="2"/>
            <time days="0010000" start="204" length="10" weeks="111111101111111" penalty="3"/>
            <time days="0010000" start="216" length="10" weeks="111111101111111" penalty="3"/>
            <time days="0001000" start="96" length="10" weeks="111111101111111" penalty="3"/>
            <time days="0001000" start="108" length="10" weeks="111111101111111" penalty="3"/>
            <time days="0001000" start="120" length="10" weeks="111111101111111" penalty="2"/>
            <time days="0001000" start="132" length="10" weeks="111111101111111" penalty="2"/>
            <time days="0001000" start="144" length="10" weeks="111111101111111" penalty="2"/>
            <time days="0001000" start="156" length="10" weeks="111111101111111" penalty="3"/>
            <time days="0001000" start="168" length="10" weeks="111111101111111" penalty="3"/>
            <time days="0001000" start="180" length="10" weeks="111111101111111" penalty="4"/>
            <time days="0001000" start="192" length="10" weeks="111111101111111" penalty="4"/>
            <time days="0001000" start="204" length="10" weeks="111111101111111" penalty="5"/>
            <time days="0001000" start="216" length="10" weeks="111111101111111" penalty="5"/>
            <time days="0000100" start="96" length="10" weeks="111111101111111" penalty="1"/>
            <time days="0000100" start="108" length="10" weeks="111111101111111" penalty="1"/>
            <time days="0000100" start="120" length="10" weeks="111111101111111" penalty="0"/>
            <time days="0000100" start="132" length="10" weeks="111111101111111" penalty="0"/>
            <time days="0000100" start="144" length="10" weeks="111111101111111" penalty="0"/>
            <time days="0000100" start="156" length="10" weeks="111111101111111" penalty="1"/>
            <time days="0000100" start="168" length="10" weeks="111111101111111" penalty="1"/>
            <time days="0000100" start="180" length="10" weeks="111111101111111" penalty="2"/>
            <time days="0000100" start="192" length="10" weeks="111111101111111" penalty="2"/>
            <time days="0000100" start="204" length="10" weeks="111111101111111" penalty="3"/>
            <time days="0000100" start="216" length="10" weeks="111111101111111" penalty="3"/>
          </class>
        </subpart>
      </config>
    </course>
    <course id="11">
      <config id="11">
        <subpart id="17">
          <class id="24" limit="3">
            <room id="1" penalty="0"/>
            <room id="2" penalty="0"/>
            <room id="3" penalty="0"/>
            <room id="4" penalty="1"/>
            <room id="5" penalty="1"/>
            <time days="1000000" start="96" length="22" weeks="111111101111111" penalty="1"/>
            <time days="1000000" start="120" length="22" weeks="111111101111111" penalty="0"/>
            <time days="1000000" start="144" length="22" weeks="111111101111111" penalty="0"/>
            <time days="1000000" start="168" length="22" weeks="111111101111111" penalty="1"/>
            <time days="1000000" start="192" length="22" weeks="111111101111111" penalty="2"/>
            <time days="0100000" start="96" length="22" weeks="111111101111111" penalty="1"/>
            <time days="0100000" start="120" length="22" weeks="111111101111111" penalty="0"/>
            <time days="0100000" start="144" length="22" weeks="111111101111111" penalty="0"/>
            <time days="0100000" start="168" length="22" weeks="111111101111111" penalty="1"/>
            <time days="0100000" start="192" length="22" weeks="111111101111111" penalty="2"/>
            <time days="0010000" start="96" length="22" weeks="111111101111111" penalty="1"/>
            <time days="0010000" start="120" length="22" weeks="111111101111111" penalty="0"/>
            <time days="0010000" start="144" length="22" weeks="111111101111111" penalty="0"/>
            <time days="0010000" start="168" length="22" weeks="111111101111111" penalty="1"/>
            <time days="0010000" start="192" length="22" weeks="111111101111111" penalty="2"/>
            <time days="0001000" start="96" length="22" weeks="111111101111111" penalty="3"/>
            <time days="0001000" start="120" length="22" weeks="111111101111111" penalty="2"/>
            <time days="0001000" start="144" length="22" weeks="111111101111111" penalty="2"/>
            <time days="0001000" start="168" length="22" weeks="111111101111111" penalty="3"/>
            <time days="0001000" start="192" length="22" weeks="111111101111111" penalty="4"/>
            <time days="0000100" start="96" length="22" weeks="111111101111111" penalty="1"/>
            <time days="0000100" start="120" length="22" weeks="111111101111111" penalty="0"/>
            <time days="0000100" start="144" length="22" weeks="111111101111111" penalty="0"/>
            <time days="0000100" start="168" length="22" weeks="111111101111111" penalty="1"/>
            <time days="0000100" start="192" length="22" weeks="111111101111111" penalty="2"/>
          </class>
        </subpart>
      </config>
    </course>
    <course id="12">
      <config id="12">
        <subpart id="18">
          <class id="25" limit="38">
            <room id="1" penalty="1"/>
            <room id="2" penalty="1"/>
            <room id="3" penalty="0"/>
            <room id="4" penalty="0"/>
            <room id="5" penalty="0"/>
            <time days="0001000" start="192" length="22" weeks="111111101111111" penalty="1"/>
          </class>
        </subpart>
      </config>
    </course>
    <course id="13">
      <config id="13">
        <subpart id="19">
          <class id="26" limit="33">
            <room id="5" penalty="0"/>
            <time days="1010000" start="204" length="15" weeks="101010101010101" penalty="1"/>
          </class>
        </subpart>
        <subpart id="20">
          <class id="27" limit="12" parent="26">
            <room id="1" penalty="1"/>
            <room id="2" penalty="1"/>
            <room id="3" penalty="0"/>
            <room id="4" penalty="0"/>
            <room id="5" penalty="0"/>
            <time days="1000000" start="96" length="10" weeks="010101000101010" penalty="3"/>
            <time days="1000000" start="108" length="10" weeks="010101000101010" penalty="2"/>
            <time days="1000000" start="120" length="10" weeks="010101000101010" penalty="2"/>
            <time days="1000000" start="132" length="10" weeks="010101000101010" penalty="1"/>
            <time days="1000000" start="144" length="10" weeks="010101000101010" penalty="1"/>
            <time days="1000000" start="156" length="10" weeks="010101000101010" penalty="0"/>
            <time days="1000000" start="168" length="10" weeks="010101000101010" penalty="0"/>
            <time days="1000000" start="180" length="10" weeks="010101000101010" penalty="0"/>
            <time days="1000000" start="192" length="10" weeks="010101000101010" penalty="1"/>
            <time days="1000000" start="204" length="10" weeks="010101000101010" penalty="1"/>
            <time days="1000000" start="216" length="10" weeks="010101000101010" penalty="2"/>
            <time days="0100000" start="96" length="10" weeks="010101000101010" penalty="3"/>
            <time days="0100000" start="108" length="10" weeks="010101000101010" penalty="2"/>
            <time days="0100000" start="120" length="10" weeks="010101000101010" penalty="2"/>
            <time days="0100000" start="132" length="10" weeks="010101000101010" penalty="1"/>
            <time days="0100000" start="144" length="10" weeks="010101000101010" penalty="1"/>
            <time days="0100000" start="156" length="10" weeks="010101000101010" penalty="0"/>
            <time days="0100000" start="168" length="10" weeks="010101000101010" penalty="0"/>
            <time days="0100000" start="180" length="10" weeks="010101000101010" penalty="0"/>
            <time days="0100000" start="192" length="10" weeks="010101000101010" penalty="1"/>
            <time days="0100000" start="204" length="10" weeks="010101000101010" penalty="1"/>
            <time days="0100000" start="216" length="10" weeks="010101000101010" penalty="2"/>
            <time days="0010000" start="96" length="10" weeks="010101000101010" penalty="3"/>
            <time days="0010000" start="108" length="10" weeks="010101000101010" penalty="2"/>
            <time days="0010000" start="120" length="10" weeks="010101000101010" penalty="2"/>
            <time days="0010000" start="132" length="10" weeks="010101000101010" penalty="1"/>
            <time days="0010000" start="144" length="10" weeks="010101000101010" penalty="1"/>
            <time days="0010000" start="156" length="10" weeks="010101000101010" penalty="0"/>
            <time days="0010000" start="168" length="10" weeks="010101000101010" penalty="0"/>
            <time days="0010000" start="180" length="10" weeks="010101000101010" penalty="0"/>
            <time days="0010000" start="192" length="10" weeks="010101000101010" penalty="1"/>
            <time days="0010000" start="204" length="10" weeks="010101000101010" penalty="1"/>
            <time days="0010000" start="216" length="10" weeks="010101000101010" penalty="2"/>
            <time days="0001000" start="96" length="10" weeks="010101000101010" penalty="5"/>
            <time days="0001000" start="108" length="10" weeks="010101000101010" penalty="4"/>
            <time days="0001000" start="120" length="10" weeks="010101000101010" penalty="4"/>
            <time days="0001000" start="132" length="10" weeks="010101000101010" penalty="3"/>
            <time days="0001000" start="144" length="10" weeks="010101000101010" penalty="3"/>
            <time days="0001000" start="156" length="10" weeks="010101000101010" penalty="2"/>
            <time days="0001000" start="168" length="10" weeks="010101000101010" penalty="2"/>
            <time days="0001000" start="180" length="10" weeks="010101000101010" penalty="2"/>
            <time days="0001000" start="192" length="10" weeks="010101000101010" penalty="3"/>
            <time days="0001000" start="204" length="10" weeks="010101000101010" penalty="3"/>
            <time days="0001000" start="216" length="10" weeks="010101000101010" penalty="4"/>
            <time days="0000100" start="96" length="10" weeks="010101000101010" penalty="3"/>
            <time days="0000100" start="108" length="10" weeks="010101000101010" penalty="2"/>
            <time days="0000100" start="120" length="10" weeks="010101000101010" penalty="2"/>
            <time days="0000100" start="132" length="10" weeks="010101000101010" penalty="1"/>
            <time days="0000100" start="144" length="10" weeks="010101000101010" penalty="1"/>
            <time days="0000100" start="156" length="10" weeks="010101000101010" penalty="0"/>
            <time days="0000100" start="168" length="10" weeks="010101000101010" penalty="0"/>
            <time days="0000100" start="180" length="10" weeks="010101000101010" penalty="0"/>
            <time days="0000100" start="192" length="10" weeks="010101000101010" penalty="1"/>
            <time days="0000100" start="204" length="10" weeks="010101000101010" penalty="1"/>
            <time days="0000100" start="216" length="10" weeks="010101000101010" penalty="2"/>
          </class>
          <class id="28" limit="12" parent="26">
            <room id="1" penalty="1"/>
            <room id="2" penalty="1"/>
            <room id="3" penalty="0"/>
            <room id="4" penalty="0"/>
            <room id="5" penalty="0"/>
            <time days="0000100" start="144" length="10" weeks="010101000101010" penalty="0"/>
          </class>
          <class id="29" limit="12" parent="26">
            <room id="4" penalty="0"/>
            <time days="1000000" start="96" length="10" weeks="010101000101010" penalty="0"/>
            <time days="1000000" start="108" length="10" weeks="010101000101010" penalty="0"/>
            <time days="1000000" start="120" length="10" weeks="010101000101010" penalty="0"/>
            <time days="1000000" start="132" length="10" weeks="010101000101010" penalty="1"/>
            <time days="1000000" start="144" length="10" weeks="010101000101010" penalty="1"/>
            <time days="1000000" start="156" length="10" weeks="010101000101010" penalty="2"/>
            <time days="1000000" start="168" length="10" weeks="010101000101010" penalty="2"/>
            <time days="1000000" start="180" length="10" weeks="010101000101010" penalty="3"/>
            <time days="1000000" start="192" length="10" weeks="010101000101010" penalty="3"/>
            <time days="1000000" start="204" length="10" weeks="010101000101010" penalty="4"/>
            <time days="1000000" start="216" length="10" weeks="010101000101010" penalty="4"/>
            <time days="0100000" start="96" length="10" weeks="010101000101010" penalty="0"/>
            <time days="0100000" start="108" length="10" weeks="010101000101010" penalty="0"/>
            <time days="0100000" start="120" length="10" weeks="010101000101010" penalty="0"/>
            <time days="0100000" start="132" length="10" weeks="010101000101010" penalty="1"/>
            <time days="0100000" start="144" length="10" weeks="010101000101010" penalty="1"/>
            <time days="0100000" start="156" length="10" weeks="010101000101010" penalty="2"/>
            <time days="0100000" start="168" length="10" weeks="010101000101010" penalty="2"/>
            <time days="0100000" start="180" length="10" weeks="010101000101010" penalty="3"/>
            <time days="0100000" start="192" length="10" weeks="010101000101010" penalty="3"/>
            <time days="0100000" start="204" length="10" weeks="010101000101010" penalty="4"/>
            <time days="0100000" start="216" length="10" weeks="010101000101010" penalty="4"/>
            <time days="0010000" start="96" length="10" weeks="010101000101010" penalty="0"/>
            <time days="0010000" start="108" length="10" weeks="010101000101010" penalty="0"/>
            <time days="0010000" start="120" length="10" weeks="010101000101010" penalty="0"/>
            <time days="0010000" start="132" length="10" weeks="010101000101010" penalty="1"/>
            <time days="0010000" start="144" length="10" weeks="010101000101010" penalty="1"/>
            <time days="0010000" start="156" length="10" weeks="010101000101010" penalty="2"/>
            <time days="0010000" start="168" length="10" weeks="010101000101010" penalty="2"/>
            <time days="0010000" start="180" length="10" weeks="010101000101010" penalty="3"/>
            <time days="0010000" start="192" length="10" weeks="010101000101010" penalty="3"/>
            <time days="0010000" start="204" length="10" weeks="010101000101010" penalty="4"/>
            <time days="0010000" start="216" length="10" weeks="010101000101010" penalty="4"/>
            <time days="0001000" start="96" length="10" weeks="010101000101010" penalty="2"/>
            <time days="0001000" start="108" length="10" weeks="010101000101010" penalty="2"/>
            <time days="0001000" start="120" length="10" weeks="010101000101010" penalty="2"/>
            <time days="0001000" start="132" length="10" weeks="010101000101010" penalty="3"/>
            <time days="0001000" start="144" length="10" weeks="010101000101010" penalty="3"/>
            <time days="0001000" start="156" length="10" weeks="010101000101010" penalty="4"/>
            <time days="0001000" start="168" length="10" weeks="010101000101010" penalty="4"/>
            <time days="0001000" start="180" length="10" weeks="010101000101010" penalty="5"/>
            <time days="0001000" start="192" length="10" weeks="010101000101010" penalty="5"/>
            <time days="0001000" start="204" length="10" weeks="010101000101010" penalty="6"/>
            <time days="0001000" start="216" length="10" weeks="010101000101010" penalty="6"/>
            <time days="0000100" start="96" length="10" weeks="010101000101010" penalty="0"/>
            <time days="0000100" start="108" length="10" weeks="010101000101010" penalty="0"/>
            <time days="0000100" start="120" length="10" weeks="010101000101010" penalty="0"/>
            <time days="0000100" start="132" length="10" weeks="010101000101010" penalty="1"/>
            <time days="0000100" start="144" length="10" weeks="010101000101010" penalty="1"/>
            <time days="0000100" start="156" length="10" weeks="010101000101010" penalty="2"/>
            <time days="0000100" start="168" length="10" weeks="010101000101010" penalty="2"/>
            <time days="0000100" start="180" length="10" weeks="010101000101010" penalty="3"/>
            <time days="0000100" start="192" length="10" weeks="010101000101010" penalty="3"/>
            <time days="0000100" start="204" length="10" weeks="010101000101010" penalty="4"/>
            <time days="0000100" start="216" length="10" weeks="010101000101010" penalty="4"/>
          </class>
        </subpart>
      </config>
      <config id="14">
        <subpart id="21">
          <class id="30" limit="10">
            <room id="1" penalty="1"/>
            <room id="2" penalty="1"/>
            <room id="3" penalty="0"/>
            <room id="4" penalty="0"/>
            <room id="5" penalty="0"/>
            <time days="1000000" start="96" length="22" weeks="111111101111111" penalty="1"/>
            <time days="1000000" start="120" length="22" weeks="111111101111111" penalty="0"/>
            <time days="1000000" start="144" length="22" weeks="111111101111111" penalty="0"/>
            <time days="1000000" start="168" length="22" weeks="111111101111111" penalty="1"/>
            <time days="1000000" start="192" length="22" weeks="111111101111111" penalty="2"/>
            <time days="0100000" start="96" length="22" weeks="111111101111111" penalty="1"/>
            <time days="0100000" start="120" length="22" weeks="111111101111111" penalty="0"/>
            <time days="0100000" start="144" length="22" weeks="111111101111111" penalty="0"/>
            <time days="0100000" start="168" length="22" weeks="111111101111111" penalty="1"/>
            <time days="0100000" start="192" length="22" weeks="111111101111111" penalty="2"/>
            <time days="0010000" start="96" length="22" weeks="111111101111111" penalty="1"/>
            <time days="0010000" start="120" length="22" weeks="111111101111111" penalty="0"/>
            <time days="0010000" start="144" length="22" weeks="111111101111111" penalty="0"/>
            <time days="0010000" start="168" length="22" weeks="111111101111111" penalty="1"/>
            <time days="0010000" start="192" length="22" weeks="111111101111111" penalty="2"/>
            <time days="0001000" start="96" length="22" weeks="111111101111111" penalty="1"/>
            <time days="0001000" start="120" length="22" weeks="111111101111111" penalty="0"/>
            <time days="0001000" start="144" length="22" weeks="111111101111111" penalty="0"/>
            <time days="0001000" start="168" length="22" weeks="111111101111111" penalty="1"/>
            <time days="0001000" start="192" length="22" weeks="111111101111111" penalty="2"/>
            <time days="0000100" start="96" length="22" weeks="111111101111111" penalty="3"/>
            <time days="0000100" start="120" length="22" weeks="111111101111111" penalty="2"/>
            <time days="0000100" start="144" length="22" weeks="111111101111111" penalty="2"/>
            <time days="0000100" start="168" length="22" weeks="111111101111111" penalty="3"/>
            <time days="0000100" start="192" length="22" weeks="111111101111111" penalty="4"/>
          </class>
        </subpart>
      </config>
    </course>
  </courses>
  <distributions>
    <distribution type="SameAttendees" required="true">
      <class id="1"/>
      <class id="2"/>
    </distribution>
    <distribution type="SameAttendees" required="true">
      <class id="3"/>
      <class id="4"/>
      <class id="5"/>
      <class id="6"/>
    </distribution>
    <distribution type="SameAttendees" required="true">
      <class id="8"/>
      <class id="9"/>
    </distribution>
    <distribution type="SameAttendees" required="true">
      <class id="10"/>
      <class id="11"/>
      <class id="12"/>
      <class id="13"/>
      <class id="14"/>
    </distribution>
    <distribution type="MaxDayLoad(48)" required="true">
      <class id="10"/>
      <class id="11"/>
      <class id="12"/>
      <class id="13"/>
      <class id="14"/>
    </distribution>
    <distribution type="SameAttendees" required="true">
      <class id="15"/>
      <class id="16"/>
      <class id="17"/>
      <class id="18"/>
      <class id="19"/>
    </distribution>
    <distribution type="SameAttendees" required="true">
      <class id="20"/>
      <class id="21"/>
    </distribution>
    <distribution type="MaxDays(3)" penalty="4">
      <class id="20"/>
      <class id="21"/>
    </distribution>
    <distribution type="SameAttendees" required="true">
      <class id="22"/>
      <class id="23"/>
      <class id="24"/>
    </distribution>
    <distribution type="MaxDayLoad(48)" required="true">
      <class id="22"/>
      <class id="23"/>
      <class id="24"/>
    </distribution>
    <distribution type="SameAttendees" required="true">
      <class id="25"/>
      <class id="26"/>
      <class id="27"/>
    </distribution>
    <distribution type="SameAttendees" required="true">
      <class id="29"/>
      <class id="30"/>
    </distribution>
    <distribution type="MaxDays(2)" required="true">
      <class id="29"/>
      <class id="30"/>
    </distribution>
    <distribution type="MaxDayLoad(36)" penalty="4">
      <class id="29"/>
      <class id="30"/>
    </distribution>
    <distribution type="SameAttendees" required="true">
      <class id="6"/>
      <class id="7"/>
    </distribution>
    <distribution type="SameAttendees" required="true">
      <class id="6"/>
      <class id="8"/>
    </distribution>
    <distribution type="SameAttendees" required="true">
      <class id="6"/>
      <class id="9"/>
    </distribution>
    <distribution type="SameAttendees" required="true">
      <class id="13"/>
      <class id="14"/>
    </distribution>
    <distribution type="SameAttendees" required="true">
      <class id="13"/>
      <class id="15"/>
    </distribution>
    <distribution type="SameAttendees" required="true">
      <class id="13"/>
      <class id="16"/>
    </distribution>
    <distribution type="SameAttendees" required="true">
      <class id="13"/>
      <class id="17"/>
    </distribution>
    <distribution type="SameAttendees" required="true">
      <class id="26"/>
      <class id="27"/>
    </distribution>
    <distribution type="SameAttendees" required="true">
      <class id="26"/>
      <class id="28"/>
    </distribution>
    <distribution type="SameAttendees" required="true">
      <class id="26"/>
      <class id="29"/>
    </distribution>
    <distribution type="NotOverlap" penalty="2">
      <class id="7"/>
      <class id="8"/>
      <class id="9"/>
    </distribution>
    <distribution type="NotOverlap" penalty="8">
      <class id="10"/>
      <class id="11"/>
      <class id="12"/>
    </distribution>
    <distribution type="DifferentTime" required="true">
      <class id="1"/>
      <class id="2"/>
    </distribution>
    <distribution type="DifferentTime" required="true">
      <class id="7"/>
      <class id="8"/>
    </distribution>
    <distribution type="Precedence" penalty="2">
      <class id="8"/>
      <class id="9"/>
    </distribution>
    <distribution type="NotOverlap" penalty="2">
      <class id="13"/>
      <class id="14"/>
    </distribution>
    <distribution type="SameTime" penalty="8">
      <class id="15"/>
      <class id="16"/>
    </distribution>
    <distribution type="DifferentTime" penalty="1">
      <class id="15"/>
      <class id="16"/>
    </distribution>
    <distribution type="NotOverlap" penalty="8">
      <class id="22"/>
      <class id="23"/>
    </distribution>
    <distribution type="DifferentDays" penalty="8">
      <class id="26"/>
      <class id="27"/>
    </distribution>
    <distribution type="DifferentTime" penalty="1">
      <class id="27"/>
      <class id="28"/>
    </distribution>
  </distributions>
  <students>
    <student id="1">
      <course id="2"/>
      <course id="6"/>
      <course id="7"/>
      <course id="13"/>
    </student>
    <student id="2">
      <course id="2"/>
      <course id="6"/>
      <course id="12"/>
      <course id="13"/>
    </student>
    <student id="3">
      <course id="2"/>
      <course id="13"/>
    </student>
    <student id="4">
      <course id="2"/>
      <course id="4"/>
      <course id="12"/>
      <course id="13"/>
    </student>
    <student id="5">
      <course id="2"/>
      <course id="6"/>
      <course id="12"/>
      <course id="13"/>
    </student>
    <student id="6">
      <course id="3"/>
      <course id="4"/>
      <course id="5"/>
      <course id="12"/>
      <course id="13"/>
    </student>
    <student id="7">
      <course id="2"/>
      <course id="5"/>
      <course id="8"/>
      <course id="12"/>
      <course id="13"/>
    </student>
    <student id="8">
      <course id="1"/>
      <course id="2"/>
      <course id="5"/>
      <course id="12"/>
      <course id="13"/>
    </student>
    <student id="9">
      <course id="2"/>
      <course id="3"/>
      <course id="12"/>
      <course id="13"/>
    </student>
    <student id="10">
      <course id="2"/>
      <course id="4"/>
      <course id="6"/>
      <course id="12"/>
      <course id="13"/>
    </student>
    <student id="11">
      <course id="8"/>
      <course id="12"/>
      <course id="13"/>
    </student>
    <student id="12">
      <course id="2"/>
      <course id="5"/>
      <course id="6"/>
      <course id="13"/>
    </student>
    <student id="13">
      <course id="2"/>
      <course id="3"/>
      <course id="4"/>
      <course id="12"/>
      <course id="13"/>
    </student>
    <student id="14">
      <course id="2"/>
      <course id="7"/>
      <course id="12"/>
      <course id="13"/>
    </student>
    <student id="15">
      <course id="2"/>
      <course id="7"/>
      <course id="8"/>
      <course id="12"/>
      <course id="13"/>
    </student>
    <student id="16">
      <course id="2"/>
      <course id="6"/>
      <course id="12"/>
      <course id="13"/>
    </student>
    <student id="17">
      <course id="1"/>
      <course id="2"/>
      <course id="6"/>
      <course id="13"/>
    </student>
    <student id="18">
      <course id="2"/>
      <course id="5"/>
      <course id="7"/>
      <course id="12"/>
      <course id="13"/>
    </student>
    <student id="19">
      <course id="2"/>
      <course id="5"/>
      <course id="12"/>
      <course id="13"/>
    </student>
    <student id="20">
      <course id="2"/>
      <course id="5"/>
      <course id="13"/>
    </student>
    <student id="21">
      <course id="2"/>
      <course id="12"/>
      <course id="13"/>
    </student>
    <student id="22">
      <course id="2"/>
      <course id="5"/>
      <course id="12"/>
    </student>
    <student id="23">
      <course id="2"/>
      <course id="5"/>
      <course id="6"/>
      <course id="12"/>
      <course id="13"/>
    </student>
    <student id="24">
      <course id="4"/>
      <course id="12"/>
      <course id="13"/>
    </student>
    <student id="25">
      <course id="2"/>
      <course id="4"/>
      <course id="5"/>
      <course id="12"/>
      <course id="13"/>
    </student>
    <student id="26">
      <course id="2"/>
      <course id="4"/>
      <course id="5"/>
      <course id="6"/>
      <course id="12"/>
      <course id="13"/>
    </student>
    <student id="27">
      <course id="2"/>
      <course id="5"/>
      <course id="12"/>
      <course id="13"/>
    </student>
    <student id="28">
      <course id="2"/>
      <course id="5"/>
      <course id="11"/>
      <course id="12"/>
      <course id="13"/>
    </student>
    <student id="29">
      <course id="2"/>
      <course id="5"/>
      <course id="6"/>
      <course id="12"/>
      <course id="13"/>
    </student>
    <student id="30">
      <course id="2"/>
      <course id="4"/>
      <course id="6"/>
      <course id="12"/>
      <course id="13"/>
    </student>
    <student id="31">
      <course id="2"/>
      <course id="5"/>
      <course id="6"/>
      <course id="12"/>
      <course id="13"/>
    </student>
    <student id="32">
      <course id="2"/>
      <course id="8"/>
      <course id="12"/>
      <course id="13"/>
    </student>
    <student id="33">
      <course id="2"/>
      <course id="4"/>
      <course id="6"/>
      <course id="12"/>
      <course id="13"/>
    </student>
    <student id="34">
      <course id="2"/>
      <course id="3"/>
      <course id="4"/>
      <course id="12"/>
      <course id="13"/>
    </student>
    <student id="35">
      <course id="1"/>
      <course id="4"/>
      <course id="12"/>
      <course id="13"/>
    </student>
    <student id="36">
      <course id="2"/>
      <course id="5"/>
      <course id="11"/>
      <course id="12"/>
      <course id="13"/>
    </student>
    <student id="37">
      <course id="2"/>
      <course id="5"/>
      <course id="12"/>
      <course id="13"/>
    </student>
    <student id="38">
      <course id="2"/>
      <course id="4"/>
      <course id="8"/>
      <course id="12"/>
      <course id="13"/>
    </student>
    <student id="39">
      <course id="2"/>
      <course id="12"/>
      <course id="13"/>
    </student>
    <student id="40">
      <course id="2"/>
      <course id="12"/>
      <course id="13"/>
    </student>
  </students>
</problem>
