using System;
using System.Globalization;
using System.Linq;
using System.Text.RegularExpressions;

namespace Nsps
{
    /// <summary>The types of value that a filled cell can be given, besides text.</summary>
    [Flags]
    internal enum CellTypes
    {
        None = 0,
        Number = 1,
        Serial = 2,
        DateTime = 4,
        Boolean = 8,
    }

    /// <summary>Turns the values of one column into text and back. Nothing here depends on the user's culture.</summary>
    internal sealed class CellText
    {
        private const string DateLayout = "yyyy-MM-dd";
        private const string TimeLayout = "HH:mm:ss";
        private const double LastSerial = 2958465;
        private const int DigitsOfANumber = 15;
        private static readonly CultureInfo Invariant = CultureInfo.InvariantCulture;
        private static readonly string[] Layouts = { DateLayout, DateLayout + " " + TimeLayout, TimeLayout };
        // A long whole number is a code, whose last digits a cell would lose.
        private static readonly Regex Number = new Regex(@"^[-+]?0*[0-9]{1," + DigitsOfANumber + @"}(\.[0-9]+)?([eE][-+]?[0-9]{1,2})?\z");
        private static readonly string[] EmptyTypes = { "ExcelEmpty", "ExcelMissing", "Missing" };

        private readonly bool showsDate;
        private readonly bool showsTime;
        private readonly bool from1904;

        /// <summary>For a column with this number format, as English Excel writes it.</summary>
        public CellText(string format, bool from1904)
        {
            // Quoted and escaped text, colours and conditions show nothing of a date. Elapsed hours are a number.
            string codes = Regex.Replace(format ?? "", @"""[^""]*""|[\\_*].|\[(?![hms]+\])[^\]]*\]", "").ToLowerInvariant();
            bool isElapsed = codes.Contains("[");
            showsTime = !isElapsed && Regex.IsMatch(codes, "[hs]");
            showsDate = !isElapsed && Regex.IsMatch(codes, showsTime ? "[dy]|mmm" : "[dym]");
            this.from1904 = from1904;
        }

        /// <summary>
        /// Excel-DNA's errors are an enum, and COM's are integers in a range of their own. What is neither a value nor
        /// empty is taken for one too.
        /// </summary>
        public static bool IsError(object cell)
        {
            const int FirstComError = -2146826288, LastComError = -2146826188;
            if (cell == null || cell is string)
            {
                return false;
            }
            if (cell is Enum || cell is int code && code >= FirstComError && code <= LastComError)
            {
                return true;
            }
            if (cell is double number)
            {
                return double.IsNaN(number) || double.IsInfinity(number);
            }
            return Convert.GetTypeCode(cell) == TypeCode.Object && Array.IndexOf(EmptyTypes, cell.GetType().Name) < 0;
        }

        /// <summary>Whether Excel might take a text that is written to a cell for a number, date, truth or formula.</summary>
        public static bool CouldBeReread(string text) =>
            text != "" && (!char.IsLetter(text[0]) || text.Any(char.IsDigit) || bool.TryParse(text, out bool _));

        public CellTypes TypeOf(object cell)
        {
            TypeCode code = Convert.GetTypeCode(cell);
            if (code >= TypeCode.SByte && code <= TypeCode.Decimal)
            {
                return DateOf(Convert.ToDouble(cell, Invariant)) == null ? CellTypes.Number : CellTypes.Serial;
            }
            return code == TypeCode.DateTime ? CellTypes.DateTime : code == TypeCode.Boolean ? CellTypes.Boolean : CellTypes.None;
        }

        /// <summary>Empty for an empty cell or an error.</summary>
        public string Text(object cell)
        {
            switch (IsError(cell) ? CellTypes.None : TypeOf(cell))
            {
                case CellTypes.Number:
                    string plain = ((IFormattable)cell).ToString("0.############################", Invariant);
                    bool isTiny = cell is double number && number != 0 && Math.Abs(number) < 1e-13;
                    return isTiny ? ((double)cell).ToString("G15", Invariant) : plain;
                case CellTypes.Serial:
                    double serial = Convert.ToDouble(cell, Invariant);
                    return Written(DateOf(serial).Value, showsDate || serial >= 1, showsTime);
                case CellTypes.DateTime:
                    return Written((DateTime)cell, true, showsTime);
                case CellTypes.Boolean:
                    return (bool)cell ? "TRUE" : "FALSE";
                default:
                    return cell is char letter ? letter.ToString() : cell as string ?? "";
            }
        }

        /// <summary>The value of one of these types that has this text, or null if there is none.</summary>
        public object Value(string text, CellTypes types)
        {
            var moment = default(DateTime);
            bool isMoment = (types & (CellTypes.Serial | CellTypes.DateTime)) != 0
                && DateTime.TryParseExact(text, Layouts, Invariant, DateTimeStyles.NoCurrentDateDefault, out moment);
            if (isMoment && types.HasFlag(CellTypes.Serial) && SerialOf(moment) is double serial)
            {
                return serial;
            }
            if (isMoment && types.HasFlag(CellTypes.DateTime) && moment.Year >= 1900)
            {
                return moment;
            }
            if (types.HasFlag(CellTypes.Boolean) && (text == "TRUE" || text == "FALSE"))
            {
                return text == "TRUE";
            }
            return types.HasFlag(CellTypes.Number) && Number.IsMatch(text) ? (object)double.Parse(text, Invariant) : null;
        }

        private static string Written(DateTime moment, bool withDate, bool withTime) =>
            moment.ToString(!withDate ? Layouts[2] : withTime || moment.TimeOfDay != TimeSpan.Zero ? Layouts[1] : Layouts[0], Invariant);

        /// <summary>Excel counts a 29 February 1900, which is its day 60.</summary>
        private DateTime? DateOf(double serial)
        {
            double days = from1904 ? serial + 1462 : serial < 60 ? serial + 1 : serial;
            bool isDay = serial >= (showsDate && !from1904 ? 1 : 0) && days <= LastSerial && (from1904 || Math.Floor(serial) != 60);
            return (showsDate || showsTime) && isDay ? new DateTime(1899, 12, 30).AddSeconds(Math.Round(days * 86400)) : (DateTime?)null;
        }

        private double? SerialOf(DateTime moment)
        {
            if (moment.Date == DateTime.MinValue)
            {
                return moment.TimeOfDay.TotalSeconds / 86400;
            }
            double days = (moment - new DateTime(1899, 12, 30)).TotalSeconds / 86400;
            double serial = from1904 ? days - 1462 : days < 61 ? days - 1 : days;
            return serial >= (from1904 ? 0 : 1) ? serial : (double?)null;
        }
    }
}
