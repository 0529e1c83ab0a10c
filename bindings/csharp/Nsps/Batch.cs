using System.Linq;
using System.Runtime.InteropServices;
using System.Text;

namespace Nsps
{
    /// <summary>A copy of a batch's outputs, which become strings only as they are asked for.</summary>
    internal sealed class Batch
    {
        private readonly int[] offsets;
        private readonly int[] statuses;
        private readonly byte[] bytes;

        /// <summary>Frees the handle.</summary>
        public Batch(BatchHandle batch, int rows)
        {
            using (batch)
            {
                RawColumn outputs = Native.nsps_batch_column(batch);
                offsets = new int[rows + 1];
                statuses = new int[rows];
                bytes = new byte[(int)outputs.BytesLen];
                if (rows > 0)
                {
                    Marshal.Copy(outputs.Offsets, offsets, 0, offsets.Length);
                    Marshal.Copy(Native.nsps_batch_statuses(batch), statuses, 0, rows);
                }
                if (bytes.Length > 0)
                {
                    Marshal.Copy(outputs.Bytes, bytes, 0, bytes.Length);
                }
            }
        }

        public string Output(int row) =>
            (Status)statuses[row] == Status.Ok ? Encoding.UTF8.GetString(bytes, offsets[row], offsets[row + 1] - offsets[row]) : null;

        public RowResult[] Results() =>
            Enumerable.Range(0, statuses.Length).Select(row => new RowResult { Status = (Status)statuses[row], Output = Output(row) }).ToArray();
    }
}
