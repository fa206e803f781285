<?xml version="1.0" encoding="UTF-8"?>
<Symbol MainGUID="01020304-0506-0708-090A-0B0C0D0E0F10">
<Ancestry><MainGUID>11E85B84-8DD1-491B-A2FE-337454A91545</MainGUID></Ancestry>
<CalledMacros><Macro><MName><![CDATA["m"]]></MName><MainGUID>01020304-0506-0708-090A-0B0C0D0E0F11</MainGUID></Macro></CalledMacros>
<ParamSection><ParamSectHeader><StatBits><STBit_OneRunVLScript/></StatBits></ParamSectHeader><Parameters>
<Length Name="A"><Description>"Width"</Description><Flags><ParFlg_Child/></Flags><Value>1.5</Value></Length>
<Integer Name="g"><ArrayValues FirstDimension="2" SecondDimension="1"><AVal Row="1" Column="1">3</AVal></ArrayValues></Integer>
<Dictionary Name="d"><Value><Array Name="p"><Dictionary Index="1"><RealNum Name="x">2</RealNum></Dictionary></Array></Value></Dictionary>
</Parameters></ParamSection>
<Script_3D><![CDATA[PRINT A, g, d : PICTURE 1, 1, 1, 0]]></Script_3D>
<GDLPict SubIdent="1">47494638396101000100800000000000ffffff2c00000000010001000002024401003b</GDLPict>
<Drawing>
<Font><FontName>""</FontName><StyleInd>1</StyleInd><Face>4</Face></Font>
<Arc><Pen>5</Pen><Layer>2</Layer><origX>0</origX><origY>0</origY><Radius>1</Radius><Ratio>2</Ratio><BegX>1</BegX><BegY>0</BegY><EndX>-1</EndX><EndY>0</EndY></Arc>
<Hatch><FillPen>1</FillPen><Layer>1</Layer><FillPat>64</FillPat><ContPen>2</ContPen><FillBkgPen>0</FillBkgPen><Polygons><Contour><V><X>0</X><Y>0</Y><ArcAngle>3</ArcAngle></V><V><X>2</X><Y>0</Y></V></Contour></Polygons></Hatch>
<RichText><Layer>1</Layer><LocX>0</LocX><LocY>0</LocY><Anchor>0</Anchor><WidthFactor>1</WidthFactor><CharSpaceFactor>1</CharSpaceFactor><Content><Paragraph><Alignment>0</Alignment><FirstLineIndent>0</FirstLineIndent><LeftIndent>0</LeftIndent><RightIndent>0</RightIndent><LineSpacing>-1</LineSpacing><TextStyles><TStyle><Size>2</Size><StyleInd>1</StyleInd><PenInd>1</PenInd><L>"a"</L></TStyle></TextStyles></Paragraph></Content></RichText>
</Drawing>
</Symbol>
