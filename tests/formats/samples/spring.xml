<?xml version="1.0" encoding="UTF-8"?>
<!DOCTYPE problem PUBLIC "-//ITC 2019//DTD Problem Format/EN" "competition-format.dtd">
<problem name="spring-term" nrDays="5" slotsPerDay="288" nrWeeks="3">
  <optimization time="3" room="2" distribution="7" student="4"/>
  <rooms>
    <room id="hall" capacity="90">
      <travel room="lab" value="5"/>
    </room>
    <room id="lab" capacity="12">
      <unavailable days="00001" start="156" length="60" weeks="110"/>
    </room>
  </rooms>
  <courses>
    <course id="chem">
      <config id="1">
        <subpart id="1">
          <class id="1" limit="3">
            <room id="hall" penalty="0"/>
            <time days="10100" start="102" length="10" weeks="111" penalty="0"/>
            <time days="01010" start="114" length="15" weeks="111" penalty="6"/>
          </class>
        </subpart>
        <subpart id="2">
          <class id="2" limit="2" parent="1">
            <room id="lab" penalty="1"/>
            <room id="hall" penalty="8"/>
            <time days="00001" start="96" length="34" weeks="101" penalty="2"/>
          </class>
          <class id="3" limit="1" parent="1">
            <room id="lab" penalty="0"/>
            <time days="00010" start="168" length="34" weeks="011" penalty="0"/>
          </class>
        </subpart>
      </config>
    </course>
    <course id="ethics">
      <config id="2">
        <subpart id="3">
          <class id="4" limit="9" room="false">
            <time days="10100" start="102" length="10" weeks="111" penalty="5"/>
          </class>
        </subpart>
      </config>
    </course>
  </courses>
  <distributions>
    <distribution type="SameAttendees" required="true">
      <class id="3"/>
      <class id="1"/>
    </distribution>
    <distribution type="MaxBlock(30,6)" penalty="9">
      <class id="2"/>
      <class id="4"/>
    </distribution>
  </distributions>
  <students>
    <student id="a"><course id="chem"/><course id="ethics"/></student>
    <student id="b"><course id="chem"/></student>
    <student id="c"/>
  </students>
</problem>
