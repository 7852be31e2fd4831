namespace HeatSweep.Files;

/// <summary>Reads a sheet as one of the case's tables.</summary>
internal static class TableReader
{
    private static readonly TableSpec SettingRows = new(
        Schema.Settings.Name,
        ["setting"],
        new("setting", Kind.Text, IsRequired: true),
        new("value", Kind.Text, IsRequired: true)
    );

    /// <summary>The table's rows; null if its header is unusable.</summary>
    public static List<Row>? Read(Sheet sheet, TableSpec table, Findings findings)
    {
        var layout = table == Schema.Settings ? SettingRows : table;
        if (sheet.Format == OldWorkbook.Format)
        {
            // A formula's error would pass for an empty cell, and so for a default.
            throw new BadInputException(
                new Place(sheet.Name.Split(", sheet ")[0]),
                "Only series are read from the old .xls format. Save the workbook as .xlsx."
            );
        }

        if (sheet.Rows.Count == 0)
        {
            findings.Warn(
                sheet.Place,
                $"It is empty, without even a header, so the case has no `{table.Name}`. If that is meant, take it out."
            );
            return [];
        }

        var header = FindHeader(sheet, layout);
        var body = sheet.Rows.Where(row => row.Number > header.Number).ToList();
        if (body.Count > Limits.Rows)
        {
            findings.Fault(sheet.Place, $"The table has {body.Count:N0} rows; the limit is {Limits.Rows:N0}.");
            return null;
        }

        if (MapColumns(sheet, header, layout, findings) is not { } positions)
        {
            return null;
        }

        foreach (
            var comment in sheet.Comments.Where(row =>
                row.Number > header.Number && row.Cells.Length == header.Cells.Length && row.Cells.Length > 1
            )
        )
        {
            findings.Warn(
                new(sheet.Name, comment.Number),
                "The row starts with #, so it is left out. If the # is part of a name, put quotes round that."
            );
        }

        body.ForEach(row => sheet.CheckHeadless(header, row, findings));
        body.RemoveAll(row => positions.All(position => position < 0 || row[position].IsEmpty));
        if (table == Schema.Settings)
        {
            return [ReadSettings(sheet, body, positions[0], positions[1], findings)];
        }

        var numbers = new NumberReader(
            sheet,
            body,
            [.. positions.Where((position, column) => position >= 0 && table.Columns[column].Kind != Kind.Text)],
            findings
        );
        return
        [
            .. body.Select(row => new Row(
                table,
                sheet.Name,
                row.Number,
                [
                    .. table.Columns.Select(
                        (column, index) =>
                        {
                            var value =
                                positions[index] < 0
                                    ? null
                                    : ReadCell(sheet, row, positions[index], column, numbers, findings);
                            if (value is null && column.IsRequired && !MayBeEmpty(column, row))
                            {
                                findings.Fault(
                                    new(sheet.Name, row.Number, column.Name),
                                    "The cell is empty, and this column has no default. Fill it in."
                                );
                                return Value.Bad;
                            }

                            return value;
                        }
                    ),
                ]
            )),
        ];

        bool MayBeEmpty(ColumnSpec column, SheetRow row) =>
            column.Name switch
            {
                "load" => IsOff(TextOf("mode", row)),
                "investment" => TextOf("investment_per_size", row).Length > 0,
                _ => false,
            };

        string TextOf(string column, SheetRow row) =>
            positions[table.IndexOf(column)] is var at and >= 0 ? row[at].Text : "";
    }

    public static bool IsOff(string? mode) => Spelling.Names.Equals(mode, "off");

    /// <summary>Whether a sheet has all the required columns of a table, whatever it is called.</summary>
    public static bool LooksLike(Sheet sheet, TableSpec table) =>
        (table == Schema.Settings ? SettingRows : table) is var layout
        && Headers(sheet, layout) is var headers
        && layout.Columns.All(column => !column.IsRequired || headers.Contains(column.Name))
        && headers.All(layout.ColumnNames.Contains);

    /// <summary>Those of the row that is most like a table's header, as keywords.</summary>
    public static List<string> Headers(Sheet sheet, TableSpec table) =>
        sheet.Rows.Count == 0
            ? []
            :
            [
                .. FindHeader(sheet, table)
                    .Cells.Where(cell => !cell.IsEmpty && !Schema.IsNote(cell.Text))
                    .Select(cell => Spelling.Keyword(cell.Text)),
            ];

    private static SheetRow FindHeader(Sheet sheet, TableSpec table) =>
        sheet
            .Rows.Take(Sheet.HeaderDepth)
            .MaxBy(row => row.Cells.Select(cell => Spelling.Keyword(cell.Text)).Intersect(table.ColumnNames).Count())!;

    /// <summary>For each of the table's columns, its position in the sheet, or −1.</summary>
    private static int[]? MapColumns(Sheet sheet, SheetRow header, TableSpec table, Findings findings)
    {
        var positions = Enumerable.Repeat(-1, table.Columns.Length).ToArray();
        var unnamed = table.ColumnNames.Except(header.Cells.Select(cell => Spelling.Keyword(cell.Text))).ToList();
        var misspelt = new List<(int Position, string? Meant)>();
        var late = table.Columns.Where(column => column.IsLate).Select(column => column.Name).ToList();
        var mayBeOlder = late.TrueForAll(unnamed.Contains);
        foreach (
            var (position, cell) in header
                .Cells.Index()
                .Where(cell => !cell.Item.IsEmpty && !Schema.IsNote(cell.Item.Text))
        )
        {
            var place = new Place(sheet.Name, header.Number, cell.Text);
            if (table.IndexOf(Spelling.Keyword(cell.Text)) is not (var column and >= 0))
            {
                var meant = NearMiss.Meant(cell.Text, table, unnamed);
                if (mayBeOlder && meant is not null && late.Contains(meant))
                {
                    findings.Warn(
                        place,
                        $"`{table.Name}` has no such column, so it is left out. Did you mean {Quote.Text(meant)}?"
                    );
                    continue;
                }

                if (meant is null && !NearMiss.IsOfOtherAsset(cell.Text, table))
                {
                    findings.Warn(place, $"`{table.Name}` has no such column, so it is left out.");
                    continue;
                }

                var hint = meant is null
                    ? Spelling.Hint(cell.Text, table.ColumnNames)
                    : $"Did you mean {Quote.Text(meant)}?";
                findings.Fault(
                    place,
                    $"`{table.Name}` has no such column. {hint} If it is only for people, call it `note`."
                );
                misspelt.Add((position, meant));
            }
            else if (positions[column] >= 0)
            {
                findings.Fault(place, "The column is there twice. Keep one.");
            }
            else
            {
                positions[column] = position;
            }
        }

        // A misspelt column is read as what it was meant to be, so that the faults under it are listed too.
        foreach (var (position, meant) in misspelt)
        {
            if (meant is not null && positions[table.IndexOf(meant)] < 0)
            {
                positions[table.IndexOf(meant)] = position;
            }
        }

        var absent = table.Columns.Where((column, index) => column.IsRequired && positions[index] < 0).ToList();
        absent.ForEach(column =>
            findings.Fault(
                new(sheet.Name, header.Number, column.Name),
                $"`{table.Name}` needs this column. Add it to the header."
            )
        );
        return absent.Count == 0 ? positions : null;
    }

    private static Row ReadSettings(Sheet sheet, List<SheetRow> rows, int names, int values, Findings findings)
    {
        var table = Schema.Settings;
        var settings = new Row(table, sheet.Name, null, new Value?[table.Columns.Length])
        {
            Lines = new int?[table.Columns.Length],
        };
        var numeric = rows.Where(row =>
                table.Columns.Any(column =>
                    column.Kind != Kind.Text && column.Name == Spelling.Keyword(row[names].Text)
                )
            )
            .ToList();
        var numbers = new NumberReader(sheet, numeric, [values], findings);
        foreach (var row in rows.Where(row => !Schema.IsNote(row[names].Text)))
        {
            var place = new Place(sheet.Name, row.Number, "setting");
            if (table.IndexOf(Spelling.Keyword(row[names].Text)) is not (var column and >= 0))
            {
                findings.Fault(
                    place,
                    $"There is no setting {Quote.Text(row[names].Text)}. {Spelling.Hint(row[names].Text, table.ColumnNames)}"
                );
            }
            else if (settings.Lines[column] is { } earlier)
            {
                findings.Fault(place, $"{Quote.Text(row[names].Text)} is set in row {earlier} too. Keep one.");
            }
            else
            {
                (settings.Lines[column], settings.Values[column]) = (
                    row.Number,
                    ReadCell(sheet, row, values, table.Columns[column], numbers, findings)
                );
            }
        }

        return settings;
    }

    private static string? UnsettledIn(string formula) =>
        new Findings()
            .Try(() => new FormulaTokens(formula, default).Read())
            ?.Where(token => token.Kind == TokenKind.Number)
            .Select(token => token.Text)
            .FirstOrDefault(FormulaTokens.IsUnsettled);

    private static Value? ReadCell(
        Sheet sheet,
        SheetRow row,
        int position,
        ColumnSpec column,
        NumberReader numbers,
        Findings findings
    )
    {
        var (text, isPercent) = (row[position].Text, false);
        if (text.Length == 0)
        {
            return null;
        }

        if (text.Contains(TextDecoder.Unknown))
        {
            findings.Fault(sheet.Place, TextDecoder.UnknownCure);
            return Value.Bad;
        }

        if (column.Name == FormulaTable.Column && sheet.Delimiter == ';' && UnsettledIn(text) is { } unsettled)
        {
            findings.Fault(
                new(sheet.Name, row.Number, column.Name),
                $"In a file with semicolons, {FormulaTokens.Unsettled(unsettled)}"
            );
            return Value.Bad;
        }

        // Some spreadsheets and scripts write the hour 8 as 08:00.
        if (
            column.Name is "from_hour" or "to_hour"
            && text.Contains(':', StringComparison.Ordinal)
            && StampText.ParseTime(text) is (var seconds, null)
        )
        {
            return Value.Of(column, text, seconds / 3600.0, false, new(sheet.Name, row.Number, column.Name), findings);
        }

        return
            (
                column.Kind is Kind.Text or Kind.YesNo
                    ? double.NaN
                    : numbers.Read(row, position, column.Name, out isPercent)
            )
                is { } number
            ? Value.Of(column, text, number, isPercent, new(sheet.Name, row.Number, column.Name), findings)
            : Value.Bad;
    }
}
