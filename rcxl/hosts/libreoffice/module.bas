Rem Written by "rcxl addin install --libreoffice", which replaces any change that is made here.
Rem VBASupport makes Calc pass a reference as a range. Without it, a blank cell arrives as 0.
Option VBASupport 1
Option Explicit

Private Const RCXL_PYTHON = "@python@"
Private Const RCXL_OPTIONS = "@options@"

Rem What comes before each value in a message. rcxl's wire.py is the other end.
Private Const RCXL_NUMBER = 1, RCXL_TEXT = 2, RCXL_ERROR = 3, RCXL_TRUTH = 4, RCXL_LIST = 5
Private Const RCXL_ASK = 6, RCXL_SAME = 7, RCXL_TABLE = 8, RCXL_TEXTS = 9
Rem A call to a stream is slow, so a table's texts go as one. Chr(1) parts them, and Chr(2) stands
Rem for a cell that is sent by itself.

Rem Global, as Basic clears any other variable after each call.
Global rcxlWorker As Object
Global rcxlRetryAt As Double
Global rcxlLastGrid

Private Function RcxlConnected(ByVal pipeName As String) As Boolean
    On Error GoTo notYet
    Set rcxlWorker = CreateUnoService("com.sun.star.connection.Connector").connect("pipe,name=" & pipeName)
    RcxlConnected = True
notYet:
End Function

Private Sub RcxlStart()
    Dim pipeName As String, deadline As Double
    If CDbl(Now) < rcxlRetryAt Or Not FileExists(ConvertToURL(RCXL_PYTHON)) Then Error 53
    pipeName = "rcxl" & Hex(Int(Rnd * 2 ^ 30)) & Hex(Int(Timer))
    Shell """" & RCXL_PYTHON & """", 0, RCXL_OPTIONS & " " & pipeName & " joined", False
    deadline = CDbl(Now) + 30 / 86400
    Do Until RcxlConnected(pipeName)  ' no Wait, which would let Calc start another calculation
        If CDbl(Now) > deadline Then
            rcxlRetryAt = deadline + 300 / 86400  ' not once for each of many cells
            Error 57
        End If
    Loop
End Sub

Private Function RcxlSent(bytes) As Boolean
    On Error GoTo ended
    rcxlWorker.write(bytes)
    RcxlSent = True
ended:
End Function

Private Sub RcxlPutList(writer, ByVal count As Long)
    writer.writeByte(RCXL_LIST)
    writer.writeLong(count)
End Sub

Private Sub RcxlPut(writer, item)
    If VarType(item) = 8 Then
        writer.writeByte(RCXL_TEXT)
        writer.writeUTF(item)
    Else
        writer.writeByte(RCXL_NUMBER)
        writer.writeDouble(item)
    End If
End Sub

Rem To Calc, TRUE is the number 1. Only its format, 99 in every language, tells them apart.
Private Function RcxlIsTruth(cell) As Boolean
    Dim written As String
    written = cell.getFormula()
    RcxlIsTruth = cell.getPropertyValue("NumberFormat") Mod 10000 = 99 Or written = "=TRUE()" Or written = "=FALSE()"
End Function

Private Sub RcxlPutRange(writer, given)
    Dim area As Object, corner, table, items, item, i As Long, j As Long, across As Long
    Dim parting As String, apart As String
    parting = Chr(1)
    apart = Chr(2)
    Set area = given.getCellRange()
    table = area.getDataArray()
    across = UBound(table(0)) + 1
    Dim texts((UBound(table) + 1) * across - 1) As String
    RcxlPutList writer, 3
    writer.writeByte(RCXL_TABLE)
    writer.writeLong(across)
    For i = 0 To UBound(table)
        items = table(i)
        For j = 0 To across - 1
            item = items(j)
            texts(i * across + j) = apart
            If VarType(item) = 8 Then
                If InStr(1, item, parting, 0) + InStr(1, item, apart, 0) = 0 Then
                    texts(i * across + j) = item
                Else
                    RcxlPut writer, item
                End If
            ElseIf VarType(item) <> 5 Then
                writer.writeByte(RCXL_ERROR)
                writer.writeLong(area.getCellByPosition(j, i).getError())
            ElseIf item <> 0 And item <> 1 Then
                RcxlPut writer, item
            Else
                writer.writeByte(IIf(RcxlIsTruth(area.getCellByPosition(j, i)), RCXL_TRUTH, RCXL_NUMBER))
                writer.writeDouble(item)
            End If
        Next j
    Next i
    writer.writeByte(RCXL_TEXTS)
    writer.writeUTF(Join(texts, parting))
    Set corner = area.getRangeAddress()
    RcxlPut writer, corner.StartRow + 1
    RcxlPut writer, corner.StartColumn + 1
End Sub

Rem An argument is a list: its value, and then, if it is a range, its first row and column.
Private Sub RcxlPutArgument(writer, argument)
    Dim i As Long, j As Long
    If IsArray(argument) Then
        RcxlPutList writer, 1
        RcxlPutList writer, UBound(argument, 1)
        For i = 1 To UBound(argument, 1)
            RcxlPutList writer, UBound(argument, 2)
            For j = 1 To UBound(argument, 2)
                RcxlPut writer, argument(i, j)
            Next j
        Next i
    ElseIf TypeName(argument) = "Range" Then
        RcxlPutRange writer, argument  ' one dot after `argument` would make Basic demand an object
    Else
        RcxlPutList writer, 1
        RcxlPut writer, argument
    End If
End Sub

Rem As a table of two columns, which ends in a blank row.
Private Sub RcxlPutNames(writer, owner)
    Dim names As Object, keys, i As Long
    Set names = owner.NamedRanges
    keys = names.getElementNames()
    Dim texts(2 * UBound(keys) + 3) As String
    For i = 0 To UBound(keys)
        texts(2 * i) = keys(i)
        texts(2 * i + 1) = Replace(names.getByName(keys(i)).getContent(), Chr(1), " ")
    Next i
    writer.writeByte(RCXL_TABLE)
    writer.writeLong(2)
    writer.writeByte(RCXL_TEXTS)
    writer.writeUTF(Join(texts, Chr(1)))
End Sub

Rem The RC_ formulas and the defined names of every open workbook. rcxl's omitted.py says why.
Private Sub RcxlPutFormulas(writer)
    Dim books, book, sheet, areas, items, item, i As Long
    Set books = GetDefaultContext().getValueByName("/singletons/com.sun.star.frame.theGlobalEventBroadcaster").createEnumeration()
    Do While books.hasMoreElements()
        Set book = books.nextElement()
        If HasUnoInterfaces(book, "com.sun.star.sheet.XSpreadsheetDocument") Then
            RcxlPutNames writer, book
            For i = 0 To book.getSheets().getCount() - 1
                Set sheet = book.getSheets().getByIndex(i)
                RcxlPutNames writer, sheet
                Set areas = sheet.queryContentCells(com.sun.star.sheet.CellFlags.FORMULA).createEnumeration()
                Do While areas.hasMoreElements()
                    For Each items In areas.nextElement().getFormulaArray()
                        If InStr(1, UCase(Join(items)), "RC_", 0) > 0 Then
                            For Each item In items
                                If InStr(1, item, "RC_", 1) > 0 Then RcxlPut writer, item
                            Next item
                        End If
                    Next items
                Loop
            Next i
        End If
    Loop
End Sub

Rem Sends what is in the buffer, and leaves the reply there.
Private Sub RcxlExchange(buffer, writer, reader)
    Dim body, head, size As Long
    body = Array()
    head = Array()
    size = buffer.available()
    buffer.readBytes body, size
    writer.writeLong(size)
    buffer.readBytes head, 4
    If Not RcxlSent(head) Then
        RcxlStart
        rcxlWorker.write(head)
    End If
    rcxlWorker.write(body)
    If rcxlWorker.read(head, 4) <> 4 Then Error 57
    buffer.writeBytes(head)
    size = reader.readLong()
    If rcxlWorker.read(body, size) <> size Then Error 57
    buffer.writeBytes(body)
End Sub

Private Function RcxlItem(reader, ByVal tag As Integer)
    If tag = RCXL_TEXT Then
        RcxlItem = reader.readUTF()
    ElseIf tag = RCXL_TRUTH Then
        RcxlItem = (reader.readDouble() <> 0)
    Else
        RcxlItem = reader.readDouble()
    End If
End Function

Private Function RcxlTable(reader)
    Dim texts, item, apart As String, height As Long, across As Long, i As Long, j As Long
    height = reader.readLong()
    across = reader.readLong()
    texts = Split(Chr(1) & reader.readUTF(), Chr(1))  ' with none in it, Split could give no piece
    apart = Chr(2)
    Dim grid(height - 1, across - 1)
    For i = 0 To height - 1
        For j = 0 To across - 1
            item = texts(i * across + j + 1)
            If item = apart Then
                grid(i, j) = RcxlItem(reader, reader.readByte())
            Else
                grid(i, j) = item
            End If
        Next j
    Next i
    RcxlTable = grid
End Function

Private Function RcxlCall(ByVal functionName As String, arguments)
    Dim buffer, writer, reader, tag As Integer, i As Long
    On Error GoTo failed
    Rem Reading a cell may calculate it, and so call here again: each call has its own buffer.
    Set buffer = CreateUnoService("com.sun.star.io.Pipe")
    Set writer = CreateUnoService("com.sun.star.io.DataOutputStream")
    Set reader = CreateUnoService("com.sun.star.io.DataInputStream")
    writer.setOutputStream(buffer)
    reader.setInputStream(buffer)
    RcxlPut writer, functionName
    For i = 0 To UBound(arguments)
        If TypeName(arguments(i)) = "Error" Then Exit For  ' no more were given
        RcxlPutArgument writer, arguments(i)
    Next i
    RcxlExchange buffer, writer, reader
    tag = reader.readByte()
    If tag = RCXL_ASK Then
        RcxlPut writer, ""
        RcxlPutFormulas writer
        RcxlExchange buffer, writer, reader
        tag = reader.readByte()
    End If
    If tag = RCXL_SAME Then
        If Not IsArray(rcxlLastGrid) Then Error 57
        RcxlCall = rcxlLastGrid
    ElseIf tag = RCXL_TABLE Then
        rcxlLastGrid = Empty
        rcxlLastGrid = RcxlTable(reader)
        RcxlCall = rcxlLastGrid
    Else
        RcxlCall = RcxlItem(reader, tag)
    End If
    buffer.closeInput()
    reader.setInputStream(Nothing)
    writer.setOutputStream(Nothing)
    Exit Function
failed:
    Rem Calc shows an array of three dimensions as #VALUE!.
    Dim unusable(0, 0, 0)
    RcxlCall = unusable
End Function
