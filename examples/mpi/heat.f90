!> Heat in a rod whose ends are held at zero. Each rank has one stretch of the rod.
module heat
  use mpi
  implicit none
  private
  public :: join, diffuse, total, leave

  integer :: left, right

contains

  !> Starts MPI, and says which of how many ranks this is.
  subroutine join(rank, ranks)
    integer, intent(out) :: rank, ranks
    integer :: status
    call mpi_init(status)
    call mpi_comm_rank(mpi_comm_world, rank, status)
    call mpi_comm_size(mpi_comm_world, ranks, status)
    left = merge(rank - 1, mpi_proc_null, rank > 0)
    right = merge(rank + 1, mpi_proc_null, rank < ranks - 1)
  end subroutine

  !> Takes explicit time steps, trading the outermost points with the neighbours before each.
  subroutine diffuse(u, rate, steps)
    real(8), intent(inout) :: u(:)  !< the temperatures of this rank's stretch
    real(8), intent(in) :: rate  !< dt/dx**2, at most 1/2
    integer, intent(in) :: steps
    real(8) :: padded(0:size(u) + 1)
    integer :: n, step, status

    n = size(u)
    padded = [0d0, u, 0d0]
    do step = 1, steps
      call mpi_sendrecv(padded(n), 1, mpi_real8, right, 0, padded(0), 1, mpi_real8, left, 0, &
                        mpi_comm_world, mpi_status_ignore, status)
      call mpi_sendrecv(padded(1), 1, mpi_real8, left, 0, padded(n + 1), 1, mpi_real8, right, 0, &
                        mpi_comm_world, mpi_status_ignore, status)
      padded(1:n) = padded(1:n) + rate*(padded(:n - 1) - 2*padded(1:n) + padded(2:))
    end do
    u = padded(1:n)
  end subroutine

  !> The sum over the stretches of all ranks.
  real(8) function total(u)
    real(8), intent(in) :: u(:)
    integer :: status
    call mpi_allreduce(sum(u), total, 1, mpi_real8, mpi_sum, mpi_comm_world, status)
  end function

  subroutine leave()
    integer :: status
    call mpi_finalize(status)
  end subroutine
end module
