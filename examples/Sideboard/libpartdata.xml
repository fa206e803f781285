<?xml version="1.0" encoding="UTF-8"?>
<LibpartData Owner="0" Signature="0" Version="45">
	<Identification>
		<MainGUID>F18EB8C1-BD18-52AA-BB47-77A75A4B1879</MainGUID>
		<IsPlaceable>true</IsPlaceable>
		<IsArchivable>false</IsArchivable>
		<MigrationValue>Normal</MigrationValue>
		<IsTemplate>false</IsTemplate>
	</Identification>
	<Ancestry SectVersion="1" SectionFlags="0" SubIdent="0"/>
	<CalledMacros SectVersion="2" SectionFlags="0" SubIdent="0"/>
	<Script_1D SectVersion="20" SectionFlags="0" SubIdent="0"/>
	<Script_2D SectVersion="20" SectionFlags="0" SubIdent="0"/>
	<Script_3D SectVersion="20" SectionFlags="0" SubIdent="0"/>
	<Script_VL SectVersion="20" SectionFlags="0" SubIdent="0"/>
	<ParamSection SectVersion="27" SectionFlags="0" SubIdent="0"/>
</LibpartData>
