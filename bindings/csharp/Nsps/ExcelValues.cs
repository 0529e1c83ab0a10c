using System;
using System.Collections.Generic;
using System.Globalization;
using System.Linq;
using System.Runtime.InteropServices;

namespace Nsps
{
    /// <summary>Between the objects that Excel-DNA and COM hand over and a sheet's cells. Nothing here depends on the user's culture.</summary>
    internal sealed class ExcelValues
    {
        private const int FirstComError = -2146826288, LastComError = -2146826188, ComNotAvailable = -2146826246;
        private const string ErrorPrefix = "#";
        private static readonly string[] EmptyTypes = { "ExcelEmpty", "ExcelMissing", "Missing" };
        private static readonly CultureInfo Invariant = CultureInfo.InvariantCulture;
        // Excel counts a 29 February 1900, so its earlier days are one less.
        private static readonly DateTime FirstOfMarch = new DateTime(1900, 3, 1);

        private readonly DateTime start;
        // An error's text is its place among these, so that the very object comes back.
        private readonly List<object> errors = new List<object>();

        public ExcelValues(bool from1904) => start = from1904 ? new DateTime(1904, 1, 1) : new DateTime(1899, 12, 30);

        /// <summary>Whether Excel might take a text that is written to a cell for a number, date, truth or formula.</summary>
        public static bool CouldBeReread(string text) =>
            text != "" && (!char.IsLetter(text[0]) || text.Any(char.IsDigit) || bool.TryParse(text, out bool _));

        /// <summary>COM hands an error over as a bare number, but takes it back only in a wrapper.</summary>
#pragma warning disable 618 // Marked obsolete in netstandard2.1 alone, with nothing in its place.
        public static object Wrapped(object value) => IsComError(value) ? new ErrorWrapper((int)value) : value;

        private static object Unwrapped(object value) => (value as ErrorWrapper)?.ErrorCode ?? value;
#pragma warning restore 618

        /// <summary>Excel-DNA's errors are an enum. What is neither a value nor empty is taken for one too.</summary>
        public FillCell CellOf(int row, int column, object value, string format)
        {
            TypeCode code = Convert.GetTypeCode(value);
            if (code == TypeCode.String || code == TypeCode.Char)
            {
                return FillCell.OfText(row, column, value.ToString());
            }
            if (code == TypeCode.Empty || code == TypeCode.DBNull || code == TypeCode.Object && EmptyTypes.Contains(value.GetType().Name))
            {
                return new FillCell { Row = row, Column = column };
            }
            if (code == TypeCode.Object || value is Enum || IsComError(value) || code == TypeCode.Double && !IsFinite((double)value))
            {
                return CellOfError(row, column, Unwrapped(value));
            }
            switch (code)
            {
                case TypeCode.Boolean:
                    return new FillCell { Row = row, Column = column, Kind = FillCellKind.Boolean, Number = (bool)value ? 1 : 0 };
                case TypeCode.DateTime:
                    return CellOfMoment(row, column, (DateTime)value, format);
                case TypeCode.Double:
                    return FillCell.OfNumber(row, column, (double)value, format);
                default:
                    return CellOfDigits(row, column, Convert.ToString(value, Invariant), format);
            }
        }

        /// <summary>Null for an empty cell. A date is a serial number unless it is wanted `asDateTime`.</summary>
        public object ValueOf(FillCell cell, bool asDateTime)
        {
            switch (cell.Kind)
            {
                case FillCellKind.Text:
                    return cell.Text;
                case FillCellKind.Date:
                    return asDateTime ? MomentOf(cell.Number) : (object)cell.Number;
                case FillCellKind.Number:
                    return cell.Number;
                case FillCellKind.Boolean:
                    return cell.Number != 0;
                case FillCellKind.Error:
                    // One that came through a total or a lookup is no longer known apart.
                    bool isKnown = int.TryParse(cell.Text.Substring(ErrorPrefix.Length), out int place);
                    return Wrapped(errors.ElementAtOrDefault(isKnown ? place : 0) ?? ComNotAvailable);
                default:
                    return null;
            }
        }

        private static bool IsFinite(double number) => !double.IsNaN(number) && !double.IsInfinity(number);

        private static bool IsComError(object value) => value is int code && code >= FirstComError && code <= LastComError;

        /// <summary>A long whole number is a code, whose last digits a cell would lose.</summary>
        private static FillCell CellOfDigits(int row, int column, string digits, string format)
        {
            const int KeptDigits = 15;
            bool isKept = double.TryParse(digits, NumberStyles.Float, Invariant, out double number) && digits.TrimStart('-').TakeWhile(char.IsDigit).Count() <= KeptDigits;
            return isKept && IsFinite(number) ? FillCell.OfNumber(row, column, number, format) : FillCell.OfText(row, column, digits);
        }

        private DateTime MomentOf(double serial)
        {
            DateTime moment = start.AddSeconds(Math.Round(serial * 86400));
            return moment < FirstOfMarch ? moment.AddDays(1) : moment;
        }

        /// <summary>One from before the workbook's first day is read as its text.</summary>
        private FillCell CellOfMoment(int row, int column, DateTime moment, string format)
        {
            double serial = (moment - start).TotalDays - (moment < FirstOfMarch ? 1 : 0);
            return serial >= 1
                ? new FillCell { Row = row, Column = column, Kind = FillCellKind.Date, Number = serial, Format = format }
                : FillCell.OfText(row, column, moment.ToString(moment.TimeOfDay == TimeSpan.Zero ? "yyyy-MM-dd" : "yyyy-MM-dd HH:mm:ss", Invariant));
        }

        private FillCell CellOfError(int row, int column, object error)
        {
            const int MostKinds = 64;
            if (!errors.Contains(error) && errors.Count < MostKinds)
            {
                errors.Add(error);
            }
            return new FillCell { Row = row, Column = column, Kind = FillCellKind.Error, Text = ErrorPrefix + Math.Max(errors.IndexOf(error), 0).ToString(Invariant) };
        }
    }
}
